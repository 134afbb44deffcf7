package covary.linear;

/** The two forms of the Huynh-Feldt epsilon, which agree when there is one group. */
public enum HuynhFeldt {
    /** With Lecoutre's (1991) correction, as in R and current SAS. */
    LECOUTRE,
    /** As published in 1976, and as in SPSS. */
    ORIGINAL
}
