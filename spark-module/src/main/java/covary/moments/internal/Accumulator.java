package covary.moments.internal;

import covary.numeric.internal.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns rows into {@link Sums} for any number of groups. Rows wait in one pool, whose size is bounded; when it is full,
 * each group's rows are centred on their own mean and added as a block. Nothing is allocated for a row.
 */
public final class Accumulator {
    private static final int BLOCK_ROWS = 256;
    private static final int ROWS_PER_GROUP = 64;
    private static final int POOL_VALUES = 1 << 20;

    private final int width;
    private final Kernel kernel;
    private final List<Group> groups = new ArrayList<>();
    private final double[][] block = new double[BLOCK_ROWS + 1][];
    private final double[] blockWeights = new double[BLOCK_ROWS];
    private final double[] mean;
    private final double[] gap;

    private double[][] pool = new double[0][];
    private double[] weights = new double[0];
    /** Links the waiting rows of each group in the order in which they came. */
    private int[] next = new int[0];

    private int waiting;

    private static final class Group {
        final double[] origin;
        final double[] offset;
        double[][] lower = new double[0][];
        double weight;
        int first = -1;
        int last;

        Group(double[] origin) {
            this.origin = origin;
            this.offset = new double[origin.length];
        }
    }

    public Accumulator(int width, Kernel kernel) {
        this.width = width;
        this.kernel = kernel;
        this.mean = new double[width];
        this.gap = new double[width];
    }

    /** Opens a group about a row that belongs to it, and returns its number. The row is not yet added. */
    public int open(double[] origin) {
        groups.add(new Group(Arrays.copyOf(origin, width)));
        return groups.size() - 1;
    }

    public void add(int number, double weight, double[] values) {
        if (waiting == pool.length) {
            makeRoom();
        }
        Group group = groups.get(number);
        double[] row = pool[waiting];
        double[] origin = group.origin;
        for (int j = 0; j < row.length; j++) {
            row[j] = values[j] - origin[j];
        }
        weights[waiting] = weight;
        next[waiting] = -1;
        if (group.first < 0) {
            group.first = waiting;
        } else {
            next[group.last] = waiting;
        }
        group.last = waiting++;
    }

    /** The sums of each group, by its number. The accumulator must not be used afterwards. */
    public List<Sums> finish() {
        flush();
        return groups.stream()
                .map(group -> new Sums(group.weight, group.origin, group.offset, lowerOf(group)))
                .toList();
    }

    private void makeRoom() {
        flush();
        // The pool grows with the rows seen, so a small partition stays cheap, and then with the groups.
        int wanted = Math.max(4 * BLOCK_ROWS, ROWS_PER_GROUP * groups.size());
        int size = Math.min(Math.max(32, 4 * pool.length), Math.min(wanted, POOL_VALUES / Math.max(1, width)));
        if (size > pool.length) {
            pool = new double[size][width];
            weights = new double[size];
            next = new int[size];
        }
    }

    private void flush() {
        for (Group group : groups) {
            while (group.first >= 0) {
                int count = 0;
                for (; group.first >= 0 && count < BLOCK_ROWS; group.first = next[group.first]) {
                    block[count] = pool[group.first];
                    blockWeights[count++] = weights[group.first];
                }
                addBlock(group, count);
            }
        }
        waiting = 0;
    }

    private void addBlock(Group group, int count) {
        double weight = centreBlock(count);
        double total = group.weight + weight;
        // The gap between the block's mean and the group's enters the cross-products as one more row.
        double spread = Math.sqrt(group.weight * (weight / total));
        for (int j = 0; j < width; j++) {
            double difference = mean[j] - group.offset[j];
            gap[j] = spread * difference;
            group.offset[j] += difference * (weight / total);
        }
        block[count] = gap;
        if (count > 1 || group.weight > 0) {
            kernel.addCrossProducts(block, count + 1, lowerOf(group));
        }
        group.weight = total;
    }

    /** Leaves the block's mean in {@code mean}, scales each centred row by the root of its weight, and returns the weight. */
    private double centreBlock(int count) {
        Arrays.fill(mean, 0);
        double weight = 0;
        for (int r = 0; r < count; r++) {
            weight += blockWeights[r];
            Vec.add(mean, blockWeights[r], block[r]);
        }
        for (int j = 0; j < width; j++) {
            mean[j] /= weight;
        }
        for (int r = 0; r < count; r++) {
            centre(block[r], mean, blockWeights[r] == 1 ? 1 : Math.sqrt(blockWeights[r]));
        }
        return weight;
    }

    private static void centre(double[] row, double[] mean, double scale) {
        for (int j = 0; j < row.length; j++) {
            row[j] = (row[j] - mean[j]) * scale;
        }
    }

    /** Allocated late, so that an id given as a factor meets the limit on cells before it fills the heap. */
    private double[][] lowerOf(Group group) {
        if (group.lower.length < width) {
            group.lower = Sums.triangle(width);
        }
        return group.lower;
    }
}
