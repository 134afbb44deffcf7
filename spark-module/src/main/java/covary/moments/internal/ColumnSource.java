package covary.moments.internal;

/** Rows that can be read a column at a time, which keeps the loops long however few the variables are. */
public interface ColumnSource {
    /**
     * Copies one variable of {@code rows[from]} to {@code rows[to - 1]}, less {@code origin}, to {@code into} from
     * {@code at} on, and returns the sum of what it copied.
     */
    double gather(int variable, int[] rows, int from, int to, double origin, double[] into, int at);
}
