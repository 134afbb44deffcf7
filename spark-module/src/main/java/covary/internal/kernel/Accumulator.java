package covary.internal.kernel;

import covary.internal.arrays.RowGroups;
import covary.internal.sums.Sums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into {@link Sums} for any number of groups, a {@link RowBuffer} at a time. A block comes straight from a
 * batch, or from the rows that have gathered in the {@link Backlog}.
 */
public final class Accumulator {
    /** About how many values may wait. */
    private static final int WAITING_VALUES = 1 << 19;

    /** The backlog may hold this many rows for each group, even if that makes more values. */
    private static final int FEWEST_ROWS = 4;

    /** Fewer rows of a group do better to wait in the backlog for more. */
    private static final int SMALLEST_BLOCK = 48;

    private final int width;
    private final CrossProducts kernel;
    private final List<Group> groups = new ArrayList<>();
    private final RowBuffer block;
    private final Backlog backlog;

    private final RowGroups sorted = new RowGroups();
    private int[] kept = new int[0];

    private static final class Group {
        final double[] origin;
        final double[] offset;
        double[][] lower = new double[0][];
        double weight;
        long rows;

        Group(double[] origin) {
            this.origin = origin;
            this.offset = new double[origin.length];
        }
    }

    public Accumulator(int width, CrossProducts kernel) {
        this.width = width;
        this.kernel = kernel;
        block = new RowBuffer(width);
        backlog = new Backlog(width);
    }

    /** Opens a group about a row that belongs to it, and returns its number. The row is not yet added. */
    public int open(double[] origin) {
        groups.add(new Group(Arrays.copyOf(origin, width)));
        return groups.size() - 1;
    }

    /** Adds the first {@code count} rows of some columns, each to its group. A negative group leaves the row out. */
    public void add(double[][] columns, double @Nullable [] weights, int[] groupOf, int count) {
        kept = kept.length < count ? new int[count] : kept;
        int keptCount = keep(groupOf, count);
        if (groups.size() * SMALLEST_BLOCK > keptCount) {
            makeRoom(keptCount);
            backlog.add(columns, weights, groupOf, kept, keptCount);
        } else if (groups.size() == 1) {
            addBlocks(groups.get(0), columns, weights, keptCount == count ? null : kept, 0, keptCount);
        } else {
            sorted.sort(groupOf, count, groups.size());
            for (int g = 0; g < groups.size(); g++) {
                addBlocks(groups.get(g), columns, weights, sorted.rows(), sorted.start(g), sorted.end(g));
            }
        }
    }

    private int keep(int[] groupOf, int count) {
        int keptCount = 0;
        for (int r = 0; r < count; r++) {
            kept[keptCount] = r;
            keptCount += groupOf[r] < 0 ? 0 : 1;
        }
        return keptCount;
    }

    /** One row, for a caller that has no batches. */
    public void add(int group, double weight, double[] values) {
        makeRoom(1);
        backlog.add(group, weight, values);
    }

    /** The sums of each group, by its number. They share the accumulator's arrays, so add no rows to their groups afterwards. */
    public List<Sums> finish() {
        flush();
        return groups.stream()
                .map(group -> new Sums(group.weight, group.origin, group.offset, lowerOf(group), (double) group.rows))
                .toList();
    }

    /** The backlog grows with the rows, so that a small input stays cheap, until each group can expect half a block and few spill into a second. */
    private void makeRoom(int rows) {
        if (backlog.size() + rows <= backlog.capacity()) {
            return;
        }
        int affordable = Math.max(FEWEST_ROWS * groups.size(), WAITING_VALUES / Math.max(1, width));
        int most =
                Math.max(Math.max(rows, block.capacity()), Math.min(affordable, block.capacity() / 2 * groups.size()));
        // Copying the backlog for each new group would cost more than the longer blocks save.
        if (backlog.capacity() < Math.max(rows, most - most / 4)) {
            backlog.growTo(Math.min(most, 4 * (backlog.size() + rows)));
        }
        if (backlog.size() + rows > backlog.capacity()) {
            flush();
        }
    }

    private void flush() {
        RowGroups waiting = backlog.sort(groups.size());
        for (int g = 0; g < groups.size(); g++) {
            addBlocks(groups.get(g), backlog.columns(), backlog.weights(), null, waiting.start(g), waiting.end(g));
        }
        backlog.clear();
    }

    private void addBlocks(
            Group group, double[][] columns, double @Nullable [] weights, int @Nullable [] order, int from, int to) {
        for (int at = from; at < to; at += block.rows()) {
            block.load(columns, weights, order, at, to);
            double[] centred = block.centre(group.origin, group.offset, group.weight);
            if (block.rows() > 1 || group.weight > 0) {
                kernel.addCrossProducts(centred, block.rows() + 1, lowerOf(group));
            }
            group.weight += block.weight();
            group.rows += block.rows();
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
