package covary.spark.internal.io;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user said about a text file. Whatever is null or empty is detected. */
public record CsvOptions(
        @Nullable String encoding,
        @Nullable Character delimiter,
        @Nullable Character decimal,
        List<String> missing,
        boolean multiline) {
    public static final CsvOptions DETECT = new CsvOptions(null, null, null, List.of(), false);
}
