package covary.internal.kernel;

import covary.internal.arrays.RowGroups;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A few hundred rows of one group, column after column. Each column has one more place than there are rows. One instance
 * is filled again and again.
 */
final class RowBuffer {
    private final int width;
    private final int capacity;
    private final double[] weights;
    private double[] roots;
    private double[] values = new double[0];
    private int rows;
    private double weight;
    private boolean weighted;

    RowBuffer(int width) {
        this.width = width;
        // With its extra place, a full column has an odd length, which spreads the columns over the cache.
        capacity = width <= 64 ? 512 : 256;
        weights = new double[capacity];
        roots = new double[capacity + 1];
    }

    int capacity() {
        return capacity;
    }

    int rows() {
        return rows;
    }

    double weight() {
        return weight;
    }

    /** Takes as many as fit of the rows {@code from} up to {@code to}; or, with an order, of those that it names there. */
    void load(double[][] columns, double @Nullable [] rowWeights, int @Nullable [] order, int from, int to) {
        rows = Math.min(capacity, to - from);
        if (values.length < (rows + 1) * width) {
            values = new double[(Math.min(2 * rows, capacity) + 1) * width];
        }
        for (int j = 0; j < width; j++) {
            RowGroups.copy(columns[j], order, from, rows, values, j * (rows + 1));
        }
        weighted = rowWeights != null;
        weight = rows;
        if (rowWeights != null) {
            RowGroups.copy(rowWeights, order, from, rows, weights, 0);
            weight = sum(weights, 0, 0);
        }
    }

    /**
     * Centres the rows on their own mean, and moves {@code offset}, the mean of {@code earlier} subjects less the origin,
     * to that of all. The gap between the two means goes in the extra place, so the cross-products of the returned columns
     * are all that the group's lack.
     */
    double[] centre(double[] origin, double[] offset, double earlier) {
        double share = weight / (earlier + weight);
        double spread = Math.sqrt(earlier * share);
        for (int j = 0; j < width; j++) {
            int start = j * (rows + 1);
            double mean = (weighted ? weightedSum(start, origin[j]) : sum(values, start, origin[j])) / weight;
            subtract(values, start, start + rows, origin[j], mean);
            double gap = mean - offset[j];
            values[start + rows] = spread * gap;
            offset[j] += share * gap;
        }
        if (weighted) {
            scaleByRoots();
        }
        return values;
    }

    /** In four chains, so that the additions overlap. */
    private double sum(double[] terms, int start, double origin) {
        double first = 0, second = 0, third = 0, fourth = 0;
        int at = start;
        for (; at < start + rows - 3; at += 4) {
            first += terms[at] - origin;
            second += terms[at + 1] - origin;
            third += terms[at + 2] - origin;
            fourth += terms[at + 3] - origin;
        }
        for (; at < start + rows; at++) {
            first += terms[at] - origin;
        }
        return (first + second) + (third + fourth);
    }

    private double weightedSum(int start, double origin) {
        double first = 0, second = 0, third = 0, fourth = 0;
        int r = 0;
        for (; r < rows - 3; r += 4) {
            first += weights[r] * (values[start + r] - origin);
            second += weights[r + 1] * (values[start + r + 1] - origin);
            third += weights[r + 2] * (values[start + r + 2] - origin);
            fourth += weights[r + 3] * (values[start + r + 3] - origin);
        }
        for (; r < rows; r++) {
            first += weights[r] * (values[start + r] - origin);
        }
        return (first + second) + (third + fourth);
    }

    private static void subtract(double[] values, int from, int to, double origin, double mean) {
        for (int k = from; k < to; k++) {
            values[k] = (values[k] - origin) - mean;
        }
    }

    /** The JIT vectorises a loop over two arrays only if it indexes both alike, so the roots are repeated for each column. */
    private void scaleByRoots() {
        roots = roots.length < values.length ? Arrays.copyOf(roots, values.length) : roots;
        int length = (rows + 1) * width;
        for (int r = 0; r < rows; r++) {
            roots[r] = Math.sqrt(weights[r]);
        }
        roots[rows] = 1;
        for (int filled = rows + 1; filled < length; filled *= 2) {
            System.arraycopy(roots, 0, roots, filled, Math.min(filled, length - filled));
        }
        for (int k = 0; k < length; k++) {
            values[k] *= roots[k];
        }
    }
}
