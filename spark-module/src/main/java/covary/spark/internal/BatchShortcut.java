package covary.spark.internal;

import covary.moments.internal.Collector;
import covary.moments.internal.RowGroups;
import java.util.BitSet;
import java.util.function.Consumer;

/** Hands the large cells of a column batch straight to the accumulator, so that their rows are never assembled. */
final class BatchShortcut implements Consumer<BitSet> {
    /** Fewer rows of a cell do better to wait in the accumulator's pool for more. */
    private static final int SMALLEST_BLOCK = 48;

    private final BatchRows batch;
    private final SubjectReader subjects;
    private final Collector collector;
    private final RowGroups sorted = new RowGroups();
    private int[] cellOf = new int[0];
    private int cells;

    BatchShortcut(BatchRows batch, SubjectReader subjects, Collector collector) {
        this.batch = batch;
        this.subjects = subjects;
        this.collector = collector;
    }

    @Override
    public void accept(BitSet left) {
        int size = left.length();
        if (cells * SMALLEST_BLOCK > 2 * size) {
            return;
        }
        if (cellOf.length < size) {
            cellOf = new int[size];
        }
        for (int r = 0; r < size; r++) {
            batch.readCodesOf(r);
            cellOf[r] = subjects.numberCell();
            cells = Math.max(cells, cellOf[r] + 1);
        }
        batch.markNulls(cellOf);
        sorted.sort(cellOf, size, cells);
        left.clear();
        for (int r = 0; r < size; r++) {
            if (cellOf[r] < 0) {
                left.set(r);
            }
        }
        for (int cell = 0; cell < cells; cell++) {
            int from = sorted.start(cell);
            int to = sorted.end(cell);
            for (int k = to - from < SMALLEST_BLOCK ? from : collector.addAll(cell, batch, sorted.rows(), from, to);
                    k < to;
                    k++) {
                left.set(sorted.rows()[k]);
            }
        }
    }
}
