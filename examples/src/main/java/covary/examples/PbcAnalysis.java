package covary.examples;

import covary.covariance.KroneckerPca;
import covary.linear.Mmrm;
import covary.linear.RepeatedMeasures;
import covary.moments.Moments;
import covary.result.Result;
import covary.spark.Cohort;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Several analyses of the PBC trial from one scan. Argument: the path of pbc.csv. */
public final class PbcAnalysis {
    private PbcAnalysis() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().getOrCreate();
        analyse(spark.read().option("header", true).option("inferSchema", true).csv(arguments[0]))
                .forEach(System.out::println);
    }

    static List<Result> analyse(Dataset<Row> visits) {
        // This is the only Spark work.
        Moments moments = Cohort.of(visits)
                .subject("id")
                .within("month")
                .responses("log_bilirubin", "albumin", "log_ast", "log_protime")
                .between("arm")
                .keepIncomplete()
                .moments();

        return List.of(
                KroneckerPca.withDefaults().fit(moments),
                RepeatedMeasures.withDefaults().withCompare("month").test(moments.responses("albumin")),
                Mmrm.withDefaults().fit(moments.responses("log_bilirubin")));
    }
}
