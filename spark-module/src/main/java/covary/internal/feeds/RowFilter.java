package covary.internal.feeds;

import covary.internal.arrays.Vec;
import covary.internal.batches.RowCounts;
import covary.internal.batches.RowCounts.Fate;
import covary.internal.session.Catalyst;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Predicate$;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Chooses the rows of each batch that pass the query's own filter and the user's, and counts the user's verdicts. */
final class RowFilter {
    private static final int KEPT = 0;
    private static final int REFUSED = 1;
    private static final int UNKNOWN = 2;
    private static final int NOT_IN_QUERY = 3;

    private final @Nullable BasePredicate filter;
    private final @Nullable Verdict verdict;

    /** The columns that the filters read. If there is only one, they are asked once for each value in its dictionary. */
    private final int[] inputs;

    private final VectorCodes byValue = new VectorCodes((vector, row) -> fateOf(row));
    private ColumnarBatch vectors = new ColumnarBatch(new ColumnVector[0]);
    private int[] all = new int[0];
    private int[] fates = new int[0];
    private int[] chosen = new int[0];

    /** The user's filter, compiled. A predicate does not tell false from null, so a row that fails is asked again. */
    private record Verdict(BasePredicate isTrue, BasePredicate isUnknown) {
        Verdict(Expression condition) {
            this(compile(condition), compile(new IsNull(condition)));
        }
    }

    RowFilter(ColumnarSource.Reading reading) {
        filter = reading.filter() == null ? null : compile(reading.filter());
        verdict = reading.verdict() == null ? null : new Verdict(reading.verdict());
        inputs = Stream.concat(Stream.ofNullable(reading.filter()), Stream.ofNullable(reading.verdict()))
                .flatMapToInt(RowFilter::inputsOf)
                .distinct()
                .toArray();
    }

    private static BasePredicate compile(Expression condition) {
        return Predicate$.MODULE$.create(condition);
    }

    private static IntStream inputsOf(Object expression) {
        return expression instanceof BoundReference column
                ? IntStream.of(column.ordinal())
                : Catalyst.elements(Catalyst.call(expression, "children")).stream()
                        .flatMapToInt(RowFilter::inputsOf);
    }

    /** Returns how many of {@link #chosen} are this batch's. */
    int choose(ColumnarBatch batch, RowCounts counts) {
        vectors = batch;
        int size = batch.numRows();
        if (all.length < size) {
            all = Vec.range(0, size);
            chosen = all.clone();
            fates = new int[size];
        }
        if (filter == null && verdict == null) {
            return size;
        }
        if (inputs.length == 1) {
            byValue.copy(batch.column(inputs[0]), all, 0, size, fates, 0);
        } else {
            for (int r = 0; r < size; r++) {
                fates[r] = fateOf(r);
            }
        }
        if (verdict != null) {
            counts.add(Fate.KEPT, count(KEPT, size));
            counts.add(Fate.REFUSED, count(REFUSED, size));
            counts.add(Fate.UNKNOWN, count(UNKNOWN, size));
        }
        return gatherKept(size);
    }

    /** In ascending order. */
    int[] chosen() {
        return chosen;
    }

    private int fateOf(int index) {
        InternalRow row = vectors.getRow(index);
        if (filter != null && !filter.eval(row)) {
            return NOT_IN_QUERY;
        }
        if (verdict == null || verdict.isTrue.eval(row)) {
            return KEPT;
        }
        return verdict.isUnknown.eval(row) ? UNKNOWN : REFUSED;
    }

    private int count(int fate, int size) {
        int count = 0;
        for (int r = 0; r < size; r++) {
            count += oneIfSame(fates[r], fate);
        }
        return count;
    }

    private int gatherKept(int size) {
        int count = 0;
        for (int r = 0; r < size; r++) {
            chosen[count] = r;
            count += oneIfSame(fates[r], KEPT);
        }
        return count;
    }

    /** Rows pass at random, so the processor would often guess a branch wrongly. */
    private static int oneIfSame(int fate, int other) {
        return ((fate ^ other) - 1) >>> (Integer.SIZE - 1);
    }
}
