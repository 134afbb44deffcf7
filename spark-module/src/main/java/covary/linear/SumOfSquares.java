package covary.linear;

/** What each term is adjusted for when the design is unbalanced. */
public enum SumOfSquares {
    /** The terms before it. */
    TYPE_1,
    /** Every term that does not contain it. */
    TYPE_2,
    /** Every other term, with sum-to-zero coding. */
    TYPE_3
}
