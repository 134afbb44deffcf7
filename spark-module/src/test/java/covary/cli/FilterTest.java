package covary.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covary.Fixtures;
import covary.internal.roles.Roles;
import covary.internal.sources.Input;
import covary.internal.sources.Loaded;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which rows become subjects: filters, totals and versions. The counts are worked by hand. */
class FilterTest {
    private static final String ROWS = "g,age,y\na,60,1\nb,40,2\nb,-99.0,4\n,70,8\nb,80,16\n";
    private static final String MOMENTS = "moments --responses y --json";

    @TempDir
    Path folder;

    private Path stored(String format) throws IOException {
        Path text = Files.writeString(folder.resolve("rows.csv"), ROWS);
        if (format.equals("csv")) {
            return text;
        }
        var writer = Fixtures.spark()
                .read()
                .schema("g string, age double, y double")
                .option("header", true)
                .csv(text.toString())
                .write();
        (format.equals("folders") ? writer.partitionBy("g") : writer.format(format))
                .save(folder.resolve("rows").toString());
        return folder.resolve("rows");
    }

    private static String mean(Fixtures.Run run) {
        return run.table("group_means").get(0).getAsJsonObject().get("value").getAsString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "parquet", "json", "folders", "delta"})
    void aFilterCountsTheRowsThatItKeepsRefusesAndCannotJudge(String format) throws IOException {
        Path input = stored(format);
        Fixtures.Run run = Fixtures.covary(MOMENTS, input, "--where", "g != 'a' AND age < 75", "--na=-99");
        assertThat(run.table("filter").get(0).toString())
                .isEqualTo("{\"rows_kept\":1,\"rows_refused\":2,\"rows_unknown\":2}");
        assertThat(mean(run)).isEqualTo("2");
        assertThat(run.out()).contains("also dropped 2");
        Fixtures.covary("pca --responses y", input, "--where", "\"age\" > 50").refused("`age` in backticks");
    }

    /** Each row group has a dictionary of its own, and that of `wide` overflows. Spark's own count is the expected value. */
    @ParameterizedTest
    @ValueSource(strings = {"age >= 30", "age is null or age = 20", "site != 's2'", "wide % 3 = 0", "age > wide % 50"})
    void aFilterJudgesEveryRowOfAColumnWithDictionaries(String condition) {
        Dataset<Row> rows = Fixtures.spark()
                .range(0, 30_000, 1, 1)
                .selectExpr(
                        "double(id) as y",
                        "if(id % 9 = 0, null, 18 + pmod(hash(id), 40)) as age",
                        "if(id % 11 = 0, null, concat('s', pmod(hash(id), 5))) as site",
                        "if(id % 6000 < 4000, id % 7, id) as wide");
        Path input = folder.resolve("rows");
        rows.write()
                .option("parquet.block.size", 60_000)
                .option("parquet.page.size", 2000)
                .option("parquet.dictionary.page.size", 1000)
                .parquet(input.toString());
        Row expected = rows.selectExpr("y", condition + " as kept")
                .selectExpr("count_if(kept)", "count_if(not kept)", "count_if(kept is null)", "avg(if(kept, y, null))")
                .head();
        Fixtures.Run run = Fixtures.covary(MOMENTS, input, "--where", condition);
        assertThat(run.table("filter").get(0))
                .hasToString(
                        "{\"rows_kept\":%s,\"rows_refused\":%s,\"rows_unknown\":%s}",
                        expected.get(0), expected.get(1), expected.get(2));
        assertThat(Double.parseDouble(mean(run))).isCloseTo(expected.getDouble(3), within(1e-8));
    }

    @Test
    void aDeltaTableIsHeldAtOneVersionAndPlainFilesHaveNone() throws IOException {
        String path = stored("delta").toString();
        Fixtures.spark().sql("CREATE TABLE versioned USING delta LOCATION '" + path + "'");
        List<Loaded> early = Stream.of(Input.NONE.with(Input.PATH, path), Input.NONE.with(Input.TABLE, "versioned"))
                .map(input -> input.read(Fixtures.spark(), Roles.NONE))
                .toList();
        Fixtures.spark().sql("INSERT INTO versioned VALUES ('c', 1, 5)");
        assertThat(early)
                .allMatch(
                        loaded -> loaded.rows().count() == 5 && loaded.version().getAsLong() == 0);
        assertThat(mean(Fixtures.covary(MOMENTS, path))).isEqualTo("6");
        assertThat(mean(Fixtures.covary(MOMENTS, path + "@v0"))).isEqualTo("6.2");
        assertThat(mean(Fixtures.covary(MOMENTS + " --table versioned@v0"))).isEqualTo("6.2");
        Fixtures.covary(MOMENTS + " --format parquet --read-option versionAsOf=0", path)
                .refused("not a Delta table");
        Fixtures.covary(MOMENTS + " --read-option versionAsOf=0", stored("csv")).refused("not a Delta table");
        assertThat(Fixtures.covary(MOMENTS + " --decimal ,", path).out()).contains("--decimal has no effect");
    }

    @ParameterizedTest
    @ValueSource(strings = {"big.csv", "big.csv.gz"})
    void totalsAreFoundAtTheEndOfALongFile(String name) throws IOException {
        Path file = folder.resolve(name);
        try (OutputStream out =
                name.endsWith("gz") ? new GZIPOutputStream(Files.newOutputStream(file)) : Files.newOutputStream(file)) {
            out.write(("id,y\n" + "subject,1.5\nsubject,2.5\n".repeat(50_000) + "Sum,200000\n")
                    .getBytes(StandardCharsets.UTF_8));
        }
        Fixtures.Run run = Fixtures.covary(MOMENTS, file, "--no-replicates");
        assertThat(mean(run)).isEqualTo("2");
        assertThat(run.out()).contains("Sum", "no subject");
    }

    @Test
    void ratingsThatReadLikeTheNamesOfTheirColumnsAreData() throws IOException {
        Path file = Files.writeString(folder.resolve("ratings.csv"), "1,2\n2,1\n2,2\n");
        assertThat(mean(Fixtures.covary("moments --json --responses 1,2", file)))
                .isEqualTo("2");
    }

    @Test
    void aLastRowThatOnlyLooksLikeATotalStays() throws IOException {
        Fixtures.Run other =
                Fixtures.covary(MOMENTS, Files.writeString(folder.resolve("a.csv"), "g,y\nx,1\nx,3\nTotal,20\n"));
        assertThat(mean(other)).isEqualTo("8");
        assertThat(other.out()).contains("read as data");
        Fixtures.Run level = Fixtures.covary(
                MOMENTS, Files.writeString(folder.resolve("b.csv"), "g,y\nAverage,1\nHigh,3\nAverage,2\n"));
        assertThat(level.table("sample").toString()).contains("\"subjects_used\":3");
    }
}
