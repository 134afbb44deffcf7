package covary.internal.sums;

import static org.assertj.core.api.Assertions.assertThat;

import covary.internal.arrays.Vec;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SumsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 7})
    void sumsReachAnotherJvmWhole(int width) {
        Sums sent = Sums.of(2.5, Vec.of(width, Math::exp), Vec.of(width, Math::cos), (i, j) -> i + 1.0 / (j + 3))
                .withRows(4);
        assertThat(SerializationUtils.roundtrip(sent))
                .usingRecursiveComparison()
                .isEqualTo(sent);
    }

    @Test
    void theFullestPatternComesFirstAndThenTheOneWhoseGapsAreLater() {
        List<Long> sorted = LongStream.rangeClosed(1, 7)
                .mapToObj(gaps -> new CellPattern(List.of(), BitSet.valueOf(new long[] {gaps})))
                .sorted(CellPattern.orderOf(Comparator.comparing(List::size)))
                .map(pattern -> pattern.missing().toLongArray()[0])
                .toList();
        assertThat(sorted).containsExactly(0b100L, 0b010L, 0b001L, 0b110L, 0b101L, 0b011L, 0b111L);
    }
}
