package covary.spark.internal;

import covary.moments.internal.ColumnSource;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Rows from column batches of plain columns. A shortcut may take some rows of each batch first; the cursor visits the rest. */
final class BatchRows extends Rows implements ColumnSource {
    private final Iterator<ColumnarBatch> batches;
    private final int[] positions;
    private final ColumnVector[] vectors;
    private final int[][] batchCodes;
    private int[] dictionaryCodes = new int[0];
    private int batchSize;
    private int row;
    private final BitSet left = new BitSet();
    private Consumer<BitSet> shortcut = rows -> {};

    BatchRows(Columns columns, Iterator<ColumnarBatch> batches, int[] positions) {
        super(columns);
        this.batches = batches;
        this.positions = positions;
        vectors = new ColumnVector[kinds.length];
        batchCodes = new int[codes.length][0];
    }

    /** At each new batch, {@code takeRows} gets the set of all its rows, and clears those that it has dealt with. */
    void useShortcut(Consumer<BitSet> takeRows) {
        shortcut = takeRows;
    }

    @Override
    boolean next() {
        for (row = left.nextSetBit(row + 1); row < 0; row = left.nextSetBit(0)) {
            if (!nextBatch()) {
                return false;
            }
        }
        readCodesOf(row);
        weight = weighted ? number(firstNumber - 1, row) : 1;
        boolean all = true;
        for (int j = 0; j < numbers.length; j++) {
            numbers[j] = number(firstNumber + j, row);
            all &= Math.abs(numbers[j]) <= Double.MAX_VALUE;
        }
        finite = all;
        return true;
    }

    private boolean nextBatch() {
        left.clear();
        if (!batches.hasNext()) {
            return false;
        }
        ColumnarBatch batch = batches.next();
        Arrays.setAll(vectors, column -> batch.column(positions[column]));
        batchSize = batch.numRows();
        for (int f = 0; f < codes.length; f++) {
            readCodes(f);
        }
        left.set(0, batchSize);
        shortcut.accept(left);
        return true;
    }

    void readCodesOf(int at) {
        for (int f = 0; f < codes.length; f++) {
            codes[f] = batchCodes[f][at];
        }
    }

    /** Marks with -1 the rows that have a null among their numbers. */
    void markNulls(int[] marks) {
        for (int column = firstNumber; column < kinds.length; column++) {
            for (int r = 0; vectors[column].hasNull() && r < batchSize; r++) {
                marks[r] = vectors[column].isNullAt(r) ? -1 : marks[r];
            }
        }
    }

    @Override
    public double gather(int variable, int[] rows, int from, int to, double origin, double[] into, int at) {
        ColumnVector vector = vectors[firstNumber + variable];
        boolean doubles = kinds[firstNumber + variable] == Kind.DOUBLE;
        double sum = 0;
        for (int k = from; k < to; k++) {
            double value = (doubles ? vector.getDouble(rows[k]) : number(firstNumber + variable, rows[k])) - origin;
            into[at - from + k] = value;
            sum += value;
        }
        return sum;
    }

    private double number(int column, int at) {
        ColumnVector vector = vectors[column];
        if (vector.isNullAt(at)) {
            return Double.NaN;
        }
        Kind kind = kinds[column];
        return kind == Kind.DOUBLE
                ? vector.getDouble(at)
                : kind == Kind.FLOAT
                        ? vector.getFloat(at)
                        : kind == Kind.INT ? vector.getInt(at) : (double) vector.getLong(at);
    }

    private void readCodes(int factor) {
        if (batchCodes[factor].length < batchSize) {
            batchCodes[factor] = new int[batchSize];
        }
        int[] into = batchCodes[factor];
        ColumnVector vector = vectors[firstLabel + factor];
        if (kinds[firstLabel + factor] != Kind.STRING
                || !(vector instanceof WritableColumnVector encoded)
                || !encoded.hasDictionary()) {
            for (int r = 0; r < batchSize; r++) {
                into[r] = vector.isNullAt(r) ? Levels.MISSING : code(factor, r);
            }
            return;
        }
        // Each entry of Parquet's dictionary is looked up once. The next batch may have another dictionary.
        Arrays.fill(dictionaryCodes, 0);
        for (int r = 0; r < batchSize; r++) {
            into[r] = vector.isNullAt(r)
                    ? Levels.MISSING
                    : dictionaryCode(factor, r, encoded.getDictionaryIds().getDictId(r));
        }
    }

    private int dictionaryCode(int factor, int at, int entry) {
        if (entry >= dictionaryCodes.length) {
            dictionaryCodes = Arrays.copyOf(dictionaryCodes, 2 * entry + 1);
        }
        if (dictionaryCodes[entry] == 0) {
            dictionaryCodes[entry] = code(factor, at) + 1;
        }
        return dictionaryCodes[entry] - 1;
    }

    private int code(int factor, int at) {
        int column = firstLabel + factor;
        return switch (kinds[column]) {
            case INT -> levels[factor].code(vectors[column].getInt(at));
            case LONG -> levels[factor].code(vectors[column].getLong(at));
            case STRING -> levels[factor].code(vectors[column].getUTF8String(at));
            default -> levels[factor].code(number(column, at), kinds[column]);
        };
    }

    @Override
    @Nullable
    Object id(int column) {
        ColumnVector vector = vectors[column];
        if (vector.isNullAt(row)) {
            return null;
        }
        return switch (kinds[column]) {
            case INT -> (Object) vector.getInt(row);
            case LONG -> (Object) vector.getLong(row);
            default -> vector.getUTF8String(row).toString();
        };
    }
}
