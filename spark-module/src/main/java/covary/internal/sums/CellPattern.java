package covary.internal.sums;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The subjects of one cell who lack the same variables. Their {@link Sums} cover the other variables, in order.
 * {@code missing} is never changed.
 */
public record CellPattern(List<String> cell, BitSet missing) implements Serializable {
    public static CellPattern complete(List<String> cell) {
        return new CellPattern(cell, new BitSet());
    }

    public boolean isComplete() {
        return missing.isEmpty();
    }

    public int[] observed(int width) {
        return IntStream.range(0, width).filter(i -> !missing.get(i)).toArray();
    }

    /** Orders patterns by their cells, and within a cell the fullest pattern first. */
    public static Comparator<CellPattern> orderOf(Comparator<List<String>> cells) {
        return Comparator.comparing(CellPattern::cell, cells)
                .thenComparingInt(pattern -> pattern.missing.cardinality())
                .thenComparing(CellPattern::missing, CellPattern::laterGapFirst);
    }

    private static int laterGapFirst(BitSet first, BitSet second) {
        BitSet differing = (BitSet) first.clone();
        differing.xor(second);
        return differing.isEmpty() ? 0 : first.get(differing.nextSetBit(0)) ? 1 : -1;
    }
}
