package covary.examples;

import covary.linear.RepeatedMeasures;
import covary.moments.Moments;
import covary.spark.Cohort;
import covary.spark.MomentStore;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/**
 * Adds the files that have newly arrived in a folder to saved statistics. Each file must hold all the visits of its
 * subjects. Arguments: that folder, the store, and the checkpoint.
 */
public final class StreamingMoments {
    private StreamingMoments() {}

    public static void main(String[] arguments) throws TimeoutException, StreamingQueryException {
        SparkSession spark = SparkSession.builder().getOrCreate();
        MomentStore store = MomentStore.at(spark, arguments[1]);
        StreamingQuery query = spark.readStream()
                .schema("id long, arm string, month int, albumin double")
                .parquet(arguments[0])
                .writeStream()
                .option("checkpointLocation", arguments[2])
                .trigger(Trigger.AvailableNow())
                // Spark repeats a failed batch under the same id, and the store then replaces it. A new checkpoint
                // counts from 0 again, so it needs a new store.
                .foreachBatch((Dataset<Row> batch, Long id) -> store.save("stream-" + id, moments(batch)))
                .start();
        query.awaitTermination();
        System.out.println(RepeatedMeasures.withDefaults().test(store.load()));
    }

    /** The levels are declared, so that a batch which lacks a visit still has the store's layout. */
    static Moments moments(Dataset<Row> visits) {
        return Cohort.of(visits)
                .subject("id")
                .within("month", "0", "6", "12", "24")
                .responses("albumin")
                .between("arm")
                .keepIncomplete()
                .moments();
    }
}
