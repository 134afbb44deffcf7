package covary.internal.sources;

import covary.CovaryException;
import covary.internal.arrays.Lists;
import covary.internal.datafiles.DataFile;
import covary.internal.datafiles.Lines;
import covary.internal.roles.Roles;
import covary.internal.rows.Condition;
import covary.internal.session.Sessions;
import covary.internal.session.Where;
import covary.internal.storage.Storage;
import covary.internal.textfiles.CsvOptions;
import covary.internal.textfiles.TextFiles;
import covary.internal.textfiles.TextRows;
import covary.internal.textfiles.Wanted;
import covary.internal.words.Choices;
import covary.internal.words.Require;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.MetadataBuilder;

/** Opens an input: a path or a catalog table, in a format that is given or detected. */
final class Source {
    private static final List<String> FILE_FORMATS = List.of("csv", "tsv", "json", "parquet", "orc");
    private static final int SAMPLE_LINES = 2_000;

    private final SparkSession spark;
    private final Input input;
    private final Wanted wanted;
    private final List<String> missing;
    private final Map<String, String> options;
    private final Optional<Condition> where;

    Source(SparkSession spark, Input input, Roles roles, Wanted wanted) {
        this.spark = spark;
        this.input = input;
        this.wanted = wanted;
        missing = roles.has(Roles.NA) ? Lists.concat(List.of(""), roles.get(Roles.NA)) : List.of();
        options = input.get(Input.READ_OPTION);
        where = input.find(Input.WHERE).map(sql -> new Condition(sql, roles));
    }

    Loaded read() {
        if (input.has(Input.TABLE)) {
            return loaded(DeltaVersions.table(spark, options, input.get(Input.TABLE)), true);
        }
        if (!input.has(Input.PATH)) {
            return loaded(
                    DeltaVersions.unpinned(
                            options, reader().format(input.get(Input.FORMAT)).load()),
                    true);
        }
        return Storage.attempt("read " + input.get(Input.PATH), () -> readPath(input.get(Input.PATH)));
    }

    private DataFrameReader reader() {
        return spark.read().options(options);
    }

    private Loaded loaded(DeltaVersions.Pinned source, boolean prunes) {
        List<String> columns = List.of(source.rows().columns());
        Dataset<Row> judged =
                where.map(filter -> Where.judge(filter, source.rows(), columns)).orElse(source.rows());
        return new Loaded(
                judged,
                prunes,
                () -> Where.kept(judged),
                Lists.concat(input.idle(Input.OF_TEXT, "on an input that is not delimited text"), warnings(columns)),
                source.version());
    }

    /** {@code idle} warns of the options that this kind of file has no use for. */
    private Loaded loaded(TextRows text, Dataset<Row> judged, List<String> idle) {
        List<String> notes =
                Lists.concat(text.form().notes(), warnings(text.form().columns()));
        return new Loaded(
                judged,
                false,
                () -> Where.kept(text.read(where, true)),
                Lists.concat(notes, idle),
                OptionalLong.empty());
    }

    private List<String> warnings(List<String> columns) {
        return where.map(filter -> filter.warnings(columns)).orElse(List.of());
    }

    private Loaded readPath(String location) throws IOException {
        Optional<String> given = input.find(Input.FORMAT).map(name -> name.toLowerCase(Locale.ROOT));
        Optional<DataFile.Format> named = Stream.of(DataFile.Format.values())
                .filter(format -> given.equals(Optional.of(Choices.label(format))))
                .findFirst();
        if (named.isPresent()) {
            return readWhole(Storage.of(spark, options), location, named.get());
        }
        if (given.isPresent() && !FILE_FORMATS.contains(given.get())) {
            return loaded(
                    given.get().equals("delta")
                            ? DeltaVersions.path(spark, options, location)
                            : DeltaVersions.unpinned(
                                    options,
                                    reader().format(input.get(Input.FORMAT)).load(location)),
                    true);
        }
        Storage storage = Storage.of(spark, options);
        if (given.isEmpty()
                && (DeltaLogs.isTable(storage, location) || DeltaLogs.isTable(storage, DeltaVersions.bare(location)))) {
            return loaded(DeltaVersions.path(spark, options, location), true);
        }
        boolean literal = storage.exists(location);
        String pattern = literal ? Storage.literally(location) : location;
        FirstFile first = new FirstFile(storage, options);
        Optional<String> file = literal ? first.at(location) : first.matching(location);
        Require.that(
                file.isPresent() || Sessions.isConnect(spark),
                () -> (literal ? "There is no data in " : "There is no file or folder ") + location
                        + ". Check the path.");
        byte[] sample = file.isPresent()
                ? storage.start(file.get(), TextFiles.SAMPLE_BYTES)
                : given.orElse("csv").endsWith("sv") ? startOnServer(pattern) : new byte[0];
        String start = new String(sample, 0, Math.min(4096, sample.length), StandardCharsets.ISO_8859_1);
        Optional<DataFile.Format> own =
                given.isEmpty() && file.isPresent() ? DataFile.detect(start, file.get()) : Optional.empty();
        if (own.isPresent()) {
            return readWhole(storage, location, own.get());
        }
        String format = given.orElseGet(() -> detectFormat(start, location));
        if (given.isEmpty() && format.equals("parquet") && isDelta(storage, location, file)) {
            return loaded(DeltaVersions.path(spark, options, location), true);
        }
        if (format.endsWith("sv")) {
            return readText(storage, pattern, sample, file.isPresent() && sample.length < TextFiles.SAMPLE_BYTES);
        }
        DataFrameReader reader = format.equals("json")
                ? spark.read()
                        .option("mode", "FAILFAST")
                        .option("multiLine", start.trim().startsWith("["))
                        .options(options)
                : reader();
        boolean byFolder = file.isEmpty()
                || where.stream().anyMatch(filter -> !filter.mentioned(partitionColumns(file.get()))
                        .isEmpty());
        return loaded(DeltaVersions.unpinned(options, reader.format(format).load(pattern)), byFolder);
    }

    private static List<String> partitionColumns(String file) {
        return Arrays.stream(file.split("/"))
                .filter(name -> name.contains("="))
                .map(name -> name.substring(0, name.indexOf('=')))
                .toList();
    }

    /** Refuses a part of a Delta table. */
    private boolean isDelta(Storage storage, String location, Optional<String> file) throws IOException {
        String bare = location.replaceFirst("/+$", "");
        Optional<String> root =
                file.isPresent() ? DeltaLogs.above(storage, file.get()) : DeltaLogs.onServer(spark, bare);
        Require.that(
                root.isEmpty() || root.get().equals(bare),
                () -> location + " is a part of the Delta table " + root.orElseThrow()
                        + ", whose files may hold rows that were deleted. Give the table itself, and choose rows with ⟦where⟧; or add ⟦format parquet⟧ to read the files as they are.");
        return root.isPresent();
    }

    private Loaded readWhole(Storage storage, String location, DataFile.Format format) throws IOException {
        Require.that(
                storage.exists(location) && !storage.isFolder(location),
                () -> "." + Choices.label(format) + " files are read one at a time, and " + location
                        + " is not one file. Name one; `moments` can add several up in saved statistics.");
        boolean isSheet = format == DataFile.Format.XLSX;
        Lines lines = DataFile.read(
                storage,
                location,
                format,
                new DataFile.Settings(input.find(Input.SHEET), input.find(Input.ENCODING), wanted::isNumber));
        List<String> idle = input.idle(
                List.of(Input.DELIMITER, Input.DECIMAL, Input.MULTILINE, isSheet ? Input.ENCODING : Input.SHEET),
                "on a ." + Choices.label(format) + " file");
        try {
            TextRows text = new TextFiles(spark, storage, options, wanted).open(lines, missing, isSheet);
            return loaded(text, withOrders(text.read(where, false), lines.orders()), idle);
        } catch (CovaryException refusal) {
            // The cause may be the choice of sheet, which only the notes tell.
            throw lines.notes().isEmpty()
                    ? refusal
                    : new CovaryException(refusal.template() + " " + String.join(" ", lines.notes()), refusal);
        }
    }

    /** Puts the order of each column's levels in its metadata, where the scan looks for it. */
    private static Dataset<Row> withOrders(Dataset<Row> rows, Map<String, List<String>> orders) {
        Function<String, Column> ordered = name -> {
            Column column = functions.col(Condition.quoted(name));
            List<String> levels = orders.get(name);
            return levels == null
                    ? column
                    : column.as(
                            name,
                            new MetadataBuilder()
                                    .putStringArray(Sessions.ORDER, levels.toArray(String[]::new))
                                    .build());
        };
        return orders.isEmpty()
                ? rows
                : rows.select(Arrays.stream(rows.columns()).map(ordered).toArray(Column[]::new));
    }

    private Loaded readText(Storage storage, String pattern, byte[] sample, boolean whole) {
        CsvOptions csv = new CsvOptions(
                input.find(Input.ENCODING).orElse(null),
                input.delimiter().map(text -> text.charAt(0)).orElse(null),
                input.find(Input.DECIMAL).map(text -> text.charAt(0)).orElse(null),
                missing,
                input.get(Input.MULTILINE),
                '"');
        TextRows text = new TextFiles(spark, storage, options, wanted).open(pattern, sample, whole, csv.with(options));
        return loaded(
                text,
                DeltaVersions.unpinned(options, text.read(where, false)).rows(),
                input.idle(List.of(Input.SHEET), "on a text file"));
    }

    /** For files that only a Connect server can see. Cast to binary, the lines of the text source are the file's own bytes. */
    private byte[] startOnServer(String pattern) {
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        spark.read()
                .option("lineSep", "\n")
                .text(pattern)
                .select(functions.substring(functions.col("value").cast("binary"), 1, TextFiles.SAMPLE_BYTES / 8))
                .limit(SAMPLE_LINES)
                .collectAsList()
                .forEach(line -> {
                    sample.writeBytes((byte[]) line.get(0));
                    sample.write('\n');
                });
        return sample.toByteArray();
    }

    /** By the first bytes, each taken as a character. */
    private static String detectFormat(String start, String location) {
        Require.that(
                !start.startsWith("\37\213"),
                () -> location + " is compressed with gzip, which Spark recognises only by name. Add .gz to its name.");
        if (start.startsWith("PAR1")) {
            return "parquet";
        }
        if (start.startsWith("ORC") && start.chars().anyMatch(c -> c < '\t')) {
            return "orc";
        }
        if (start.startsWith("Obj\1")) {
            return "avro";
        }
        return Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"").matcher(start).lookingAt() ? "json" : "csv";
    }
}
