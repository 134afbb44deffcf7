package covary.covariance;

/** What to do with subjects who lack some responses. */
public enum Missing {
    /** Analyse complete subjects only. */
    DROP,
    /** Maximise the likelihood of what was observed. The moments must come from {@code Cohort.keepIncomplete()}. */
    EM
}
