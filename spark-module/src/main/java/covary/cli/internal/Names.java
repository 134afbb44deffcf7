package covary.cli.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Lists as options take them: separated by commas, with {@code \,} for a comma within a name. */
final class Names {
    private Names() {}

    /** The names of all the uses of an option. An empty value gives none. */
    static List<String> split(List<String> values) {
        return values.stream()
                .flatMap(value -> Arrays.stream(value.split("(?<!\\\\),", -1)))
                .map(name -> name.replace("\\,", ","))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    static String[] array(List<String> values) {
        return split(values).toArray(String[]::new);
    }

    static String join(List<String> names) {
        return names.stream().map(name -> name.replace(",", "\\,")).collect(Collectors.joining(","));
    }
}
