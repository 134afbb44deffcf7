package covary.internal.feeds;

import covary.internal.batches.Batch;
import covary.internal.batches.Columns;
import covary.internal.batches.Feed;
import covary.internal.batches.Ids;
import covary.internal.batches.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Fills batches from Spark's column vectors. A filter only chooses rows, and a cast is a widening copy. */
final class VectorFeed implements Feed {
    private final Iterator<ColumnarBatch> source;
    private final int[] positions;
    private final RowFilter filter;
    private final List<VectorCodes> codes = new ArrayList<>();
    private ColumnarBatch vectors = new ColumnarBatch(new ColumnVector[0]);
    private int[] rows = new int[0];
    private int[] offsets = new int[0];
    private int chosen;
    private int given;

    VectorFeed(ColumnarSource.Reading reading, Iterator<ColumnarBatch> source) {
        this.source = source;
        positions = reading.positions();
        filter = new RowFilter(reading);
    }

    @Override
    public boolean appendTo(Batch batch) {
        while (given == chosen) {
            if (!source.hasNext()) {
                return false;
            }
            vectors = source.next();
            chosen = filter.choose(vectors, batch.counts());
            rows = filter.chosen();
            given = 0;
        }
        Columns columns = batch.columns();
        int count = Math.min(batch.room(), chosen - given);
        int at = batch.addRows(count);
        addIds(batch, count);
        for (int f = 0; f < batch.codes().length; f++) {
            int c = columns.firstLabel() + f;
            if (f == codes.size()) {
                codes.add(VectorCodes.of(batch.levels(f), columns.kinds().get(c)));
            }
            codes.get(f).copy(column(c), rows, given, count, batch.codes()[f], at);
        }
        for (int c = columns.weight(); c < positions.length; c++) {
            if (columns.kinds().get(c).isPacked()) {
                unpack(c, batch, at, count);
            } else {
                NumberVectors.copy(column(c), rows, given, count, batch.numbersOf(c), at);
            }
        }
        given += count;
        return true;
    }

    private ColumnVector column(int c) {
        return vectors.column(positions[c]);
    }

    private void addIds(Batch batch, int count) {
        Ids ids = batch.ids();
        ColumnVector[] parts = new ColumnVector[batch.columns().firstLabel()];
        Arrays.setAll(parts, this::column);
        for (int k = given; parts.length > 0 && k < given + count; k++) {
            for (ColumnVector part : parts) {
                if (part.isNullAt(rows[k])) {
                    ids.addMissingPart();
                } else if (part.dataType() instanceof StringType) {
                    ids.addPart(part.getUTF8String(rows[k]).getBytes());
                } else {
                    ids.addPart(NumberVectors.whole(part, rows[k]));
                }
            }
            ids.endRow();
        }
    }

    /** Dense rows of one length lie in one flat vector, and are copied from there element by element. */
    private void unpack(int c, Batch batch, int at, int count) {
        ColumnVector packed = column(c);
        boolean isVector = batch.columns().kinds().get(c) == Kind.VECTOR;
        int length = batch.numbers().length - batch.columns().scalars();
        if ((isVector ? packed.getChild(InternalRowFeed.VALUES) : packed) instanceof WritableColumnVector arrays
                && findOffsets(
                        packed, isVector ? packed.getChild(InternalRowFeed.TYPE) : null, arrays, length, count)) {
            for (int j = 0; j < length; j++) {
                NumberVectors.copy(arrays.arrayData(), offsets, 0, count, batch.numbersOf(c + j), at);
                for (int k = 0; k < count; k++) {
                    offsets[k]++;
                }
            }
            return;
        }
        for (int k = 0; k < count; k++) {
            InternalRowFeed.unpack(vectors.getRow(rows[given + k]), positions[c], batch, at + k);
        }
    }

    /** Returns false at a row that is null, sparse or of another length. */
    private boolean findOffsets(
            ColumnVector packed, @Nullable ColumnVector types, WritableColumnVector arrays, int length, int count) {
        offsets = offsets.length < count ? new int[count] : offsets;
        for (int k = 0; k < count; k++) {
            int row = rows[given + k];
            if (packed.isNullAt(row)
                    || (types != null && types.getByte(row) != InternalRowFeed.DENSE)
                    || arrays.getArrayLength(row) != length) {
                return false;
            }
            offsets[k] = arrays.getArrayOffset(row);
        }
        return true;
    }
}
