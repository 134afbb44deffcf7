package covary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every analysis against values from R. Each case names its source; src/test/r/expected.R makes them. */
class ExpectedValuesTest {
    /** Values near zero are held to the tolerance times this, except p-values, which are held to all their digits. */
    private static final double NEAR_ZERO = 0.1;

    @TestFactory
    Stream<DynamicTest> cases() throws IOException {
        return JsonParser.parseString(Files.readString(Path.of("src/test/resources/expected.json")))
                .getAsJsonObject()
                .entrySet()
                .stream()
                .map(entry -> {
                    JsonObject expected = entry.getValue().getAsJsonObject();
                    return DynamicTest.dynamicTest(
                            entry.getKey() + " (" + expected.get("source").getAsString() + ")", () -> {
                                JsonObject tables = Fixtures.covary(
                                                expected.get("command").getAsString(), "--json")
                                        .json()
                                        .getAsJsonObject("tables");
                                assertThat(expected.getAsJsonArray("expect"))
                                        .isNotEmpty()
                                        .allSatisfy(row -> check(entry.getKey(), tables, row.getAsJsonObject()));
                            });
                });
    }

    private static void check(String name, JsonObject tables, JsonObject expected) {
        JsonObject where = expected.getAsJsonObject("where");
        List<JsonObject> rows = tables.getAsJsonArray(expected.get("table").getAsString()).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(row -> where.keySet().stream()
                        .allMatch(key ->
                                row.get(key).getAsString().equals(where.get(key).getAsString())))
                .toList();
        assertThat(rows).as(name).hasSize(1);
        expected.getAsJsonObject("values").asMap().forEach((column, value) -> {
            double scale = Math.max(Math.abs(value.getAsDouble()), column.equals("p") ? 0 : NEAR_ZERO);
            assertThat(rows.get(0).get(column).getAsDouble())
                    .as(name + ": " + column)
                    .isCloseTo(
                            value.getAsDouble(),
                            within(expected.get("tolerance").getAsDouble() * scale));
        });
    }
}
