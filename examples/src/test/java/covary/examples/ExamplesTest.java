package covary.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covary.spark.MomentStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    private static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate();

    @TempDir
    Path folder;

    private static Dataset<Row> pbc() {
        return SPARK.read().option("header", true).option("inferSchema", true).csv("data/pbc.csv");
    }

    @Test
    void theMixedModelKeepsThePatientsThatTheOthersDrop() {
        assertThat(PbcAnalysis.analyse(pbc()))
                .map(result -> result.table("sample").number("subjects_used"))
                .containsExactly(172.0, 172.0, 312.0);
    }

    /** In R, lda(prcomp(iris[1:4])$x[, 1:2], iris$Species) classifies 144 flowers correctly. */
    @Test
    void thePipelineClassifiesAsRDoes() throws IOException {
        PcaThenLda.main(new String[] {"data/iris.csv", folder + "/model"});
        assertThat(PipelineModel.load(folder + "/model")
                        .transform(PcaThenLda.read(SPARK, "data/iris.csv"))
                        .where("prediction = label")
                        .count())
                .isEqualTo(144);
    }

    @Test
    void streamedBatchesAddUpToTheWhole() throws Exception {
        for (String arrival : List.of("id <= 100", "id > 100")) {
            pbc().where(arrival)
                    .selectExpr("bigint(id) as id", "arm", "month", "albumin")
                    .write()
                    .mode("append")
                    .parquet(folder + "/in");
            StreamingMoments.main(new String[] {folder + "/in", folder + "/store", folder + "/checkpoint"});
        }
        MomentStore store = MomentStore.at(SPARK, folder + "/store");
        assertThat(store.batches()).containsExactly("stream-0", "stream-1");
        assertThat(store.load().covariance().row(3))
                .containsExactly(StreamingMoments.moments(pbc()).covariance().row(3), within(1e-13));
    }
}
