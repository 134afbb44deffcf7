package covary.linear;

/** Sets of contrasts among the levels of a within-subject factor. */
public enum Contrasts {
    /** Orthonormal polynomials in the levels' times. */
    POLYNOMIAL,
    /** Each level minus the one before it. */
    SUCCESSIVE,
    /** Each level minus the mean of those after it, as in SAS and SPSS. */
    HELMERT,
    /** Each level minus the first. */
    BASELINE
}
