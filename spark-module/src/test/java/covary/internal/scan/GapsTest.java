package covary.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GapsTest {
    private static final double[] HELD = {0.0, -0.0, 1.5, Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE};
    private static final double[] ABSENT = {Double.NaN, Double.longBitsToDouble(-1)};

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 32, 33, 64, 65, 130})
    void gapsAreFoundZeroedAndNumberedAsTheyAreMet(int width) {
        Random random = new Random(width);
        Gaps gaps = new Gaps(width);
        Map<List<Object>, Integer> met = new HashMap<>();
        for (int subject = 0; subject < 2000; subject++) {
            BitSet missing = new BitSet();
            random.ints(random.nextInt(3), 0, width).forEach(missing::set);
            double[][] columns = new double[width][];
            double[][] expected = new double[width][];
            for (int j = 0; j < width; j++) {
                double held = HELD[random.nextInt(HELD.length)];
                columns[j] = new double[] {7, missing.get(j) ? ABSENT[j % 2] : held};
                expected[j] = new double[] {7, missing.get(j) ? 0 : held};
            }
            gaps.takeFrom(columns, 1);
            assertThat(columns).isDeepEqualTo(expected);
            assertThat(gaps.missing()).isEqualTo(missing);
            assertThat(gaps.count()).isEqualTo(missing.cardinality());
            assertThat(gaps.first()).isEqualTo(missing.nextSetBit(0));
            int cell = random.nextInt(3);
            met.putIfAbsent(List.of(cell, missing), met.size());
            assertThat(gaps.numberIn(cell)).isEqualTo(met.get(List.of(cell, missing)));
        }
    }
}
