package covary.spark.internal;

import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Rows from column batches of plain columns, turned a chunk at a time so that the chunk stays in the cache. */
final class BatchRows extends Rows {
    private static final int CHUNK_VALUES = 4096;

    private final Iterator<ColumnarBatch> batches;
    private final int[] positions;
    private final ColumnVector[] vectors;
    private final double[][] chunk;
    private final boolean[] notFinite;
    private final int[][] batchCodes;
    private int[] dictionaryCodes = new int[0];
    private int batchSize;
    private int row = -1;
    private int chunkStart;
    private int chunkEnd;

    BatchRows(Columns columns, Iterator<ColumnarBatch> batches, int[] positions) {
        super(columns);
        this.batches = batches;
        this.positions = positions;
        vectors = new ColumnVector[kinds.length];
        chunk = new double[Math.max(32, Math.min(256, CHUNK_VALUES / numbers.length))][numbers.length];
        notFinite = new boolean[chunk.length];
        batchCodes = new int[codes.length][0];
    }

    @Override
    boolean next() {
        if (++row >= chunkEnd && !nextChunk()) {
            return false;
        }
        numbers = chunk[row - chunkStart];
        finite = !notFinite[row - chunkStart];
        for (int f = 0; f < codes.length; f++) {
            codes[f] = batchCodes[f][row];
        }
        if (weighted) {
            weight = number(firstNumber - 1, row);
        }
        return true;
    }

    private boolean nextChunk() {
        while (row >= batchSize) {
            if (!batches.hasNext()) {
                return false;
            }
            ColumnarBatch batch = batches.next();
            Arrays.setAll(vectors, column -> batch.column(positions[column]));
            batchSize = batch.numRows();
            row = 0;
            for (int f = 0; f < codes.length; f++) {
                readCodes(f);
            }
        }
        chunkStart = row;
        chunkEnd = Math.min(batchSize, row + chunk.length);
        Arrays.fill(notFinite, false);
        for (int column = firstNumber; column < kinds.length; column++) {
            if (kinds[column] == Kind.DOUBLE && !vectors[column].hasNull()) {
                readDoubles(column);
            } else {
                readAny(column);
            }
        }
        return true;
    }

    private void readDoubles(int column) {
        ColumnVector vector = vectors[column];
        int j = column - firstNumber;
        for (int r = 0, count = chunkEnd - chunkStart; r < count; r++) {
            put(r, j, vector.getDouble(chunkStart + r));
        }
    }

    private void readAny(int column) {
        for (int r = 0, count = chunkEnd - chunkStart; r < count; r++) {
            put(r, column - firstNumber, number(column, chunkStart + r));
        }
    }

    private void put(int r, int j, double value) {
        chunk[r][j] = value;
        if (!(Math.abs(value) <= Double.MAX_VALUE)) {
            notFinite[r] = true;
        }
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
