package covary.internal.sums;

import covary.internal.arrays.Vec;
import covary.numeric.Matrix;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Collection;

/**
 * The count, mean and centred cross-products of one set of subjects. The mean is {@code origin + offset}, a value from
 * the data plus a small correction, so that differences of means lose nothing when the data sit far from zero. Row i
 * of {@code lower} holds the cross-products of variable i with variables 0 to i. The arrays are never changed.
 */
public record Sums(double weight, double[] origin, double[] offset, double[][] lower, double rows)
        implements Serializable {
    /** Of subjects whose rows were not counted apart from their weight. */
    public Sums(double weight, double[] origin, double[] offset, double[][] lower) {
        this(weight, origin, offset, lower, weight);
    }

    public Sums withRows(double count) {
        return new Sums(weight, origin, offset, lower, count);
    }

    /** The same subjects with every weight multiplied. */
    public Sums scaled(double factor) {
        return of(weight * factor, origin, offset, (i, j) -> lower[i][j] * factor)
                .withRows(rows);
    }

    public static Sums of(double weight, double[] origin, double[] offset, Matrix.Entries scatter) {
        double[][] lower = triangle(origin.length);
        for (int i = 0; i < lower.length; i++) {
            for (int j = 0; j <= i; j++) {
                lower[i][j] = scatter.at(i, j);
            }
        }
        return new Sums(weight, origin, offset, lower);
    }

    public static double[][] triangle(int width) {
        double[][] lower = new double[width][];
        Arrays.setAll(lower, i -> new double[i + 1]);
        return lower;
    }

    public int width() {
        return origin.length;
    }

    public double[] mean() {
        return Vec.plus(origin, 1, offset);
    }

    /** This mean minus a point near the data. */
    public double[] meanFrom(double[] point) {
        return Vec.of(width(), i -> (origin[i] - point[i]) + offset[i]);
    }

    /** This mean minus another. */
    public double[] meanFrom(Sums other) {
        return Vec.minus(meanFrom(other.origin), other.offset);
    }

    /** One subject's values minus this mean. */
    public double[] deviation(double[] values) {
        double[] deviation = new double[origin.length];
        for (int i = 0; i < deviation.length; i++) {
            deviation[i] = (values[i] - origin[i]) - offset[i];
        }
        return deviation;
    }

    public double scatter(int i, int j) {
        return i >= j ? lower[i][j] : lower[j][i];
    }

    public Matrix scatter() {
        return Matrix.of(width(), width(), this::scatter);
    }

    public Matrix covariance() {
        return scatter().times(1 / (weight - 1));
    }

    /** The pairwise update of Chan, Golub and LeVeque. */
    public Sums plus(Sums other) {
        double total = weight + other.weight;
        double[] gap = other.meanFrom(this);
        double share = other.weight / total;
        double spread = weight * share;
        return of(
                        total,
                        origin,
                        Vec.plus(offset, share, gap),
                        (i, j) -> lower[i][j] + other.lower[i][j] + spread * gap[i] * gap[j])
                .withRows(rows + other.rows);
    }

    public Sums select(int[] variables) {
        if (Arrays.equals(variables, Vec.range(0, width()))) {
            return this;
        }
        return of(
                        weight,
                        Vec.select(origin, variables),
                        Vec.select(offset, variables),
                        (i, j) -> scatter(variables[i], variables[j]))
                .withRows(rows);
    }

    /** All the subjects as one set. */
    public static Sums total(Collection<Sums> parts) {
        return parts.stream().reduce(Sums::plus).orElseThrow();
    }

    /** The cross-products about each part's own mean, added up. */
    public static Matrix within(Collection<Sums> parts) {
        double[][] sum = triangle(parts.iterator().next().width());
        for (Sums part : parts) {
            for (int i = 0; i < sum.length; i++) {
                Vec.add(sum[i], 1, part.lower[i]);
            }
        }
        return Matrix.of(sum.length, sum.length, (i, j) -> i >= j ? sum[i][j] : sum[j][i]);
    }

    /** Tasks send thousands of these, and Java is slow to write many small arrays. */
    private Object writeReplace() {
        DoubleBuffer numbers =
                DoubleBuffer.allocate(width() * (width() + 5) / 2).put(origin).put(offset);
        for (double[] row : lower) {
            numbers.put(row);
        }
        return new Flat(weight, rows, width(), numbers.array());
    }

    private record Flat(double weight, double rows, int width, double[] numbers) implements Serializable {
        private Object readResolve() {
            Sums sums = new Sums(weight, new double[width], new double[width], triangle(width), rows);
            DoubleBuffer in = DoubleBuffer.wrap(numbers).get(sums.origin).get(sums.offset);
            for (double[] row : sums.lower) {
                in.get(row);
            }
            return sums;
        }
    }
}
