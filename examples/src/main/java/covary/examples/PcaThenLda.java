package covary.examples;

import covary.ml.DiscriminantEstimator;
import covary.ml.DiscriminantModel;
import covary.ml.PcaEstimator;
import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A pipeline that reduces the iris measurements to two components and classifies on those. Arguments: iris.csv, and where to save it. */
public final class PcaThenLda {
    private PcaThenLda() {}

    public static void main(String[] arguments) throws IOException {
        Dataset<Row> flowers = read(SparkSession.builder().getOrCreate(), arguments[0]);
        PipelineModel model = pipeline().fit(flowers);
        System.out.println(((DiscriminantModel) model.stages()[3]).summary());
        model.save(arguments[1]);
    }

    static Dataset<Row> read(SparkSession spark, String path) {
        return spark.read()
                .schema(
                        "sepal_length double, sepal_width double, petal_length double, petal_width double, species string")
                .option("header", true)
                .csv(path);
    }

    static Pipeline pipeline() {
        return new Pipeline().setStages(new PipelineStage[] {
            new StringIndexer().setInputCol("species").setOutputCol("label"),
            new VectorAssembler()
                    .setInputCols(new String[] {"sepal_length", "sepal_width", "petal_length", "petal_width"})
                    .setOutputCol("features"),
            new PcaEstimator().setK(2).setOutputCol("components"),
            new DiscriminantEstimator().setFeaturesCol("components").setErrorRates(true)
        });
    }
}
