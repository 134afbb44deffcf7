package covary.moments.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns rows into {@link Sums} for any number of groups, a block at a time: each block is centred on its own mean, and
 * its cross-products are added to its group's. Blocks come straight from a column source, or from a pool of bounded
 * size in which single rows wait. Nothing is allocated for a row.
 */
public final class Accumulator {
    private static final int POOL_VALUES = 1 << 20;
    private static final int POOLED_ROWS_PER_GROUP = 64;

    private final int width;
    private final int blockRows;
    private final Kernel kernel;
    private final List<Group> groups = new ArrayList<>();
    private final double[] mean;
    private final double[] roots;
    private double[] block = new double[0];

    private final RowGroups sorted = new RowGroups();
    private final ColumnSource fromPool = this::gatherFromPool;
    private double[] pool = new double[0];
    private double[] weights = new double[0];
    private int[] groupOf = new int[0];
    private int waiting;
    private boolean weighted;

    private static final class Group {
        final double[] origin;
        final double[] offset;
        double[][] lower = new double[0][];
        double weight;

        Group(double[] origin) {
            this.origin = origin;
            this.offset = new double[origin.length];
        }
    }

    public Accumulator(int width, Kernel kernel) {
        this.width = width;
        this.kernel = kernel;
        // With its one extra row, a full block has columns of an odd length, which spreads them over the cache.
        blockRows = width <= 64 ? 512 : 256;
        mean = new double[width];
        roots = new double[blockRows];
    }

    /** Opens a group about a row that belongs to it, and returns its number. The row is not yet added. */
    public int open(double[] origin) {
        groups.add(new Group(Arrays.copyOf(origin, width)));
        return groups.size() - 1;
    }

    public void add(int group, double weight, double[] values) {
        if (waiting == groupOf.length) {
            makeRoom();
        }
        System.arraycopy(values, 0, pool, waiting * width, width);
        weights[waiting] = weight;
        weighted |= weight != 1;
        groupOf[waiting++] = group;
    }

    /**
     * Adds unweighted rows of one group, block by block, and returns where it stopped: at {@code to}, or at the start of
     * a block that holds a value which is not finite.
     */
    public int addAll(int group, ColumnSource source, int[] rows, int from, int to) {
        int at = from;
        while (at < to && gather(groups.get(group), source, rows, at, Math.min(to, at + blockRows))) {
            int count = Math.min(blockRows, to - at);
            addBlock(groups.get(group), count, count, false);
            at += count;
        }
        return at;
    }

    /** The sums of each group, by its number. They share the accumulator's arrays, so add no rows to their groups afterwards. */
    public List<Sums> finish() {
        flush();
        return groups.stream()
                .map(group -> new Sums(group.weight, group.origin, group.offset, lowerOf(group)))
                .toList();
    }

    private void makeRoom() {
        flush();
        // The pool grows with the rows seen, so a small partition stays cheap, and then with the groups.
        int wanted = Math.max(blockRows * Math.min(4, groups.size()), POOLED_ROWS_PER_GROUP * groups.size());
        int size = Math.min(Math.max(32, 4 * groupOf.length), Math.min(wanted, POOL_VALUES / Math.max(1, width)));
        if (size > groupOf.length) {
            pool = new double[size * width];
            weights = new double[size];
            groupOf = new int[size];
        }
    }

    private void flush() {
        sorted.sort(groupOf, waiting, groups.size());
        int[] rows = sorted.rows();
        for (int g = 0; g < groups.size(); g++) {
            for (int from = sorted.start(g); from < sorted.end(g); from += blockRows) {
                int count = Math.min(blockRows, sorted.end(g) - from);
                gather(groups.get(g), fromPool, rows, from, from + count);
                addBlock(groups.get(g), count, weighted ? weigh(rows, from, count) : count, weighted);
            }
        }
        waiting = 0;
    }

    private double gatherFromPool(int variable, int[] rows, int from, int to, double origin, double[] into, int at) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            double value = pool[rows[k] * width + variable] - origin;
            into[at - from + k] = value;
            sum += value;
        }
        return sum;
    }

    /** Fills the block, leaving a row free, puts the columns' sums in {@code mean}, and says whether all are finite. */
    private boolean gather(Group group, ColumnSource source, int[] rows, int from, int to) {
        int height = to - from + 1;
        if (block.length < height * width) {
            block = new double[Math.min(2 * height, blockRows + 1) * width];
        }
        boolean finite = true;
        for (int j = 0; j < width; j++) {
            mean[j] = source.gather(j, rows, from, to, group.origin[j], block, j * height);
            finite &= Double.isFinite(mean[j]);
        }
        return finite;
    }

    /** Makes the sums weighted ones, and returns the block's weight. */
    private double weigh(int[] rows, int from, int count) {
        double weight = 0;
        Arrays.fill(mean, 0);
        for (int r = 0; r < count; r++) {
            double own = weights[rows[from + r]];
            weight += own;
            roots[r] = Math.sqrt(own);
            for (int j = 0; j < width; j++) {
                mean[j] += own * block[j * (count + 1) + r];
            }
        }
        return weight;
    }

    private void addBlock(Group group, int count, double weight, boolean scaled) {
        double share = weight / (group.weight + weight);
        double spread = Math.sqrt(group.weight * share);
        for (int j = 0; j < width; j++) {
            int start = j * (count + 1);
            mean[j] /= weight;
            centre(block, start, start + count, mean[j]);
            for (int r = 0; scaled && r < count; r++) {
                block[start + r] *= roots[r];
            }
            // The gap between the block's mean and the group's enters the cross-products as one more row.
            double gap = mean[j] - group.offset[j];
            block[start + count] = spread * gap;
            group.offset[j] += share * gap;
        }
        if (count > 1 || group.weight > 0) {
            kernel.addCrossProducts(block, count + 1, lowerOf(group));
        }
        group.weight += weight;
    }

    private static void centre(double[] values, int from, int to, double mean) {
        for (int k = from; k < to; k++) {
            values[k] -= mean;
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
