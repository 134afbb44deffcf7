package covary.internal.feeds;

import covary.internal.batches.Kind;
import covary.internal.batches.Levels;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Turns one factor's column of each batch into the codes of its levels. */
final class VectorCodes {
    private static final int UNSEEN = -2;

    private final Levels levels;
    private final Kind kind;

    /** The code of each entry of Parquet's dictionary. */
    private int[] entries = new int[0];

    private @Nullable Object dictionary;

    VectorCodes(Levels levels, Kind kind) {
        this.levels = levels;
        this.kind = kind;
    }

    /** Codes the rows {@code rows[from]} on. */
    @SuppressWarnings("ReferenceEquality")
    void copy(ColumnVector vector, int[] rows, int from, int count, int[] into, int at) {
        WritableColumnVector ids = null;
        if (vector instanceof WritableColumnVector encoded && encoded.hasDictionary()) {
            ids = encoded.getDictionaryIds();
            Object current = VectorParts.dictionary(encoded);
            if (current == null || current != dictionary) {
                dictionary = current;
                Arrays.fill(entries, UNSEEN);
            }
        }
        for (int k = 0; k < count; k++) {
            int row = rows[from + k];
            into[at + k] = vector.isNullAt(row)
                    ? Levels.MISSING
                    : ids == null ? code(vector, row) : codeOfEntry(ids.getDictId(row), vector, row);
        }
    }

    private int codeOfEntry(int entry, ColumnVector vector, int row) {
        int known = entries.length;
        if (entry >= known) {
            entries = Arrays.copyOf(entries, 2 * entry + 1);
            Arrays.fill(entries, known, entries.length, UNSEEN);
        }
        if (entries[entry] == UNSEEN) {
            entries[entry] = code(vector, row);
        }
        return entries[entry];
    }

    private int code(ColumnVector vector, int row) {
        return switch (kind) {
            case INT, LONG -> levels.code(NumberVectors.whole(vector, row));
            case STRING -> levels.code(vector.getUTF8String(row), UTF8String::copy);
            default -> levels.code(NumberVectors.number(vector, row), kind);
        };
    }
}
