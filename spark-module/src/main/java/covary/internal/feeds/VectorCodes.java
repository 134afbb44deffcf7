package covary.internal.feeds;

import covary.internal.batches.Kind;
import covary.internal.batches.Levels;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Turns one column of each batch into codes. Where Parquet has a dictionary, each of its entries is coded only once. */
final class VectorCodes {
    private static final int UNSEEN = -2;

    private final Coder coder;

    /** The code of each entry of the dictionary. */
    private int[] entries = new int[0];

    private @Nullable Object dictionary;

    /** Its answer may depend only on the row's value, which may be null. */
    interface Coder {
        int code(ColumnVector vector, int row);
    }

    VectorCodes(Coder coder) {
        this.coder = coder;
    }

    /** The codes of a factor's levels. */
    static VectorCodes of(Levels levels, Kind kind) {
        return new VectorCodes((vector, row) -> vector.isNullAt(row)
                ? Levels.MISSING
                : switch (kind) {
                    case INT, LONG -> levels.code(NumberVectors.whole(vector, row));
                    case STRING -> levels.code(vector.getUTF8String(row), UTF8String::copy);
                    default -> levels.code(NumberVectors.number(vector, row), kind);
                });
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
            into[at + k] = ids == null || vector.isNullAt(row)
                    ? coder.code(vector, row)
                    : codeOfEntry(ids.getDictId(row), vector, row);
        }
    }

    private int codeOfEntry(int entry, ColumnVector vector, int row) {
        int known = entries.length;
        if (entry >= known) {
            entries = Arrays.copyOf(entries, 2 * entry + 1);
            Arrays.fill(entries, known, entries.length, UNSEEN);
        }
        if (entries[entry] == UNSEEN) {
            entries[entry] = coder.code(vector, row);
        }
        return entries[entry];
    }
}
