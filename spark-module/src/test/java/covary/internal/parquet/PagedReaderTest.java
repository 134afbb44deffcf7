package covary.internal.parquet;

import static covary.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import covary.Fixtures;
import covary.internal.arrays.Lists;
import covary.moments.Moments;
import covary.spark.Cohort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.paths.SparkPath;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark's own reader is the source of every expected value. */
class PagedReaderTest {
    private static final int ROWS = 6000;

    @TempDir
    Path folder;

    /** Every plain type, with nulls, dictionaries that overflow, and lists of several lengths. */
    private static Dataset<Row> varied() {
        return Fixtures.spark()
                .range(0, ROWS, 1, 1)
                .selectExpr(
                        "id",
                        "if(id % 7 = 0, null, sin(id)) as y",
                        "float(cos(id)) as f",
                        "int(id % 5) as level",
                        "tinyint(id % 100) as small",
                        "id % 3 = 0 as flag",
                        "if(id % 11 = 0, null, concat('é', if(id < 3000, id % 4, id))) as text",
                        "cast(id / 7 as decimal(8, 2)) as short_decimal",
                        "cast(id / 7 as decimal(15, 4)) as decimal",
                        "cast(id / 7 as decimal(30, 9)) as long_decimal",
                        "if(id % 13 = 0, null, array_repeat(if(id % 17 = 0, null, tan(id)), int(id % 4))) as list",
                        "double(null) as nothing")
                .selectExpr(
                        "*",
                        "array(float(id % 3), null, f) as floats",
                        "array(double(level), 1d) as few_values",
                        "transform(sequence(0, if(id % 500 = 0, 700, 0)), k -> sqrt(id + k)) as long_list");
    }

    /** In many small pages and row groups. */
    private Path write(Dataset<Row> rows, String codec, String version) throws IOException {
        Path own = folder.resolve(UUID.randomUUID().toString());
        rows.write()
                .option("compression", codec)
                .option("parquet.writer.version", version)
                .option("parquet.page.size", 1500)
                .option("parquet.dictionary.page.size", 2000)
                .option("parquet.block.size", 40_000)
                .parquet(own.toString());
        try (Stream<Path> files = Files.list(own)) {
            return files.filter(file -> file.toString().endsWith(".parquet"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static Dataset<Row> bySpark(Path file) {
        return Fixtures.spark().read().parquet(file.toString());
    }

    /** Empty if the part is left to Spark's reader. */
    private static Optional<List<Row>> byPages(Path file, StructType schema, long start, long length, Filter... filters)
            throws IOException {
        PartitionedFile part = new PartitionedFile(
                InternalRow.empty(), SparkPath.fromUri(file.toUri()), start, length, new String[0], 0, 0, null);
        var opened = new PagedReader(schema, new StructType(), List.of(filters), 500).open(part);
        if (opened.isEmpty()) {
            return Optional.empty();
        }
        List<Row> rows = new ArrayList<>();
        try (var decoder = opened.get()) {
            while (decoder.nextKeyValue()) {
                decoder.getCurrentValue()
                        .rowIterator()
                        .forEachRemaining(row -> rows.add((Row) CatalystTypeConverters.convertToScala(row, schema)));
            }
        }
        return Optional.of(rows);
    }

    @ParameterizedTest
    @CsvSource({"snappy,v1", "snappy,v2", "uncompressed,v1", "uncompressed,v2", "gzip,v1", "zstd,v1", "zstd,v2"})
    void twoHalvesOfAFileHoldTheRowsThatSparkReads(String codec, String version) throws IOException {
        Path file = write(varied(), codec, version);
        Dataset<Row> expected = bySpark(file);
        long half = Files.size(file) / 2;
        List<Row> first = byPages(file, expected.schema(), 0, half).orElseThrow();
        List<Row> second = byPages(file, expected.schema(), half, half + 1).orElseThrow();
        assertThat(first).isNotEmpty();
        assertThat(second).isNotEmpty();
        assertThat(Lists.concat(first, second)).isEqualTo(expected.collectAsList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void denseSparseEmptyAndNullVectorsAreThoseThatWereStored(String version) throws IOException {
        Random random = new Random(4);
        List<Row> stored = Stream.generate(() -> switch (random.nextInt(8)) {
                    case 0 -> null;
                    case 1 -> Vectors.sparse(9, new int[0], new double[0]);
                    case 2 ->
                        Vectors.sparse(9, new int[] {2, 7}, random.doubles(2).toArray());
                    case 3 -> Vectors.dense(new double[0]);
                    default -> Vectors.dense(random.doubles(9).toArray());
                })
                .map(RowFactory::create)
                .limit(ROWS)
                .toList();
        StructType schema = new StructType().add("features", SQLDataTypes.VectorType());
        Path file = write(Fixtures.spark().createDataFrame(stored, schema).coalesce(1), "snappy", version);
        // As text, since a sparse vector equals its dense form.
        assertThat(byPages(file, schema, 0, Files.size(file)).orElseThrow()).hasToString(stored.toString());
    }

    @Test
    void aStructWhoseFirstFieldMayBeNullIsLeftToSpark() throws IOException {
        Path file = write(varied().selectExpr("struct(y, id) as pair"), "snappy", "v1");
        assertThat(byPages(file, bySpark(file).schema(), 0, Files.size(file))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"absent double", "Y double", "f double", "decimal decimal(15,2)", "level bigint"})
    void whatMustBeReconciledIsLeftToSpark(String column) throws IOException {
        Path file = write(varied(), "snappy", "v1");
        assertThat(byPages(file, StructType.fromDDL("id bigint, " + column), 0, Files.size(file)))
                .isEmpty();
    }

    @Test
    void aFilterThatSkipsMostOfAFileIsLeftToSpark() throws IOException {
        Path file = write(varied(), "snappy", "v1");
        StructType schema = StructType.fromDDL("y double, id bigint");
        assertThat(byPages(file, schema, 0, Files.size(file), new GreaterThan("id", 5500L)))
                .isEmpty();
        assertThat(byPages(file, schema, 0, Files.size(file), new GreaterThan("id", 1500L))
                        .orElseThrow())
                .hasSize(ROWS);
    }

    @Test
    void partitionsAndFilesThatLackAColumnGiveTheSameMoments() {
        String path = folder.toString();
        varied().selectExpr("y", "f", "level")
                .write()
                .mode("append")
                .partitionBy("level")
                .parquet(path);
        varied().selectExpr("y", "level")
                .write()
                .mode("append")
                .partitionBy("level")
                .parquet(path);
        Function<String, Moments> scan = version -> Cohort.of(
                        Fixtures.withSetting("spark.sql.sources.useV1SourceList", version, () -> Fixtures.spark()
                                .read()
                                .schema("y double, f float, level int")
                                .parquet(path)))
                .responses("y", "f")
                .between("level")
                .keepIncomplete()
                .moments();
        // Spark's second interface to sources is never read by pages.
        Fixtures.assertClose(scan.apply("parquet"), scan.apply(""));
    }

    @Test
    void aChangedBitIsRefused() throws IOException {
        Path file = write(varied().select("y"), "uncompressed", "v1");
        byte[] bytes = Files.readAllBytes(file);
        bytes[500] ^= 1;
        Files.write(file, bytes);
        assertRefused(
                () -> Cohort.of(bySpark(file)).responses("y").moments(),
                "\"y\"",
                file.toString(),
                "checksum",
                "Restore");
    }
}
