package covary.internal.textfiles;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotationTest {
    /** The JDK's parser gives the expected values. */
    @ParameterizedTest
    @ValueSource(chars = {'.', ','})
    void decimalsOfAnyLengthAreReadToTheLastBit(char mark) {
        Notation notation = new Notation(mark, Set.of());
        Random random = new Random(mark);
        for (int k = 0; k < 20_000; k++) {
            StringBuilder text = new StringBuilder(random.ints(random.nextInt(1, 22), 0, 10)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining()));
            text.insert(random.nextInt(text.length() + 1), k % 5 == 0 ? "" : ".")
                    .insert(0, k % 2 == 0 ? "-" : "");
            String written = text.toString().replace('.', mark);
            assertThat(Double.doubleToLongBits(notation.parse(written)))
                    .as(written)
                    .isEqualTo(Double.doubleToLongBits(Double.parseDouble(text.toString())));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2.3", "1,5", "1-2", "--1", "-.", "1 2", "1d", "0x1p3"})
    void whatOnlyResemblesANumberIsText(String field) {
        assertThat(new Notation('.', Set.of()).isText(field)).isTrue();
    }
}
