package covary.internal.scan;

import covary.internal.arrays.LongIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;

/** Which values one subject lacks. Gaps fall at random, so they are found without a branch for the processor to guess. */
final class Gaps {
    private static final int FRACTION_BITS = 52;
    private static final int EXPONENT_BITS = 11;

    private final long[] words;

    /** One for each half of a word. */
    private final LongIndex[] prefixes;

    private int count;

    Gaps(int width) {
        words = new long[Math.max(1, (width + Long.SIZE - 1) / Long.SIZE)];
        prefixes = Stream.generate(LongIndex::new)
                .limit((width + Integer.SIZE - 1) / Integer.SIZE)
                .toArray(LongIndex[]::new);
    }

    /** Notes each NaN in a row, and puts a zero in its place. No value may be infinite. */
    void takeFrom(double[][] columns, int row) {
        Arrays.fill(words, 0);
        count = 0;
        for (int j = 0; j < columns.length; j++) {
            long bits = Double.doubleToRawLongBits(columns[j][row]);
            // Only an exponent of all ones carries over.
            long isNaN = ((bits << 1 >>> (FRACTION_BITS + 1)) + 1) >>> EXPONENT_BITS;
            words[j / Long.SIZE] |= isNaN << j;
            count += (int) isNaN;
            columns[j][row] = Double.longBitsToDouble(bits & (isNaN - 1));
        }
    }

    int count() {
        return count;
    }

    /** The first variable that is missing, or -1. */
    int first() {
        for (int w = 0; w < words.length; w++) {
            if (words[w] != 0) {
                return w * Long.SIZE + Long.numberOfTrailingZeros(words[w]);
            }
        }
        return -1;
    }

    /** Numbers the pairs of a cell and such gaps, as they are met. */
    int numberIn(int cell) {
        int number = cell;
        for (int half = 0; half < prefixes.length; half++) {
            number = prefixes[half].number(LongIndex.pair(number, (int) (words[half / 2] >>> (Integer.SIZE * half))));
        }
        return number;
    }

    BitSet missing() {
        return BitSet.valueOf(words);
    }
}
