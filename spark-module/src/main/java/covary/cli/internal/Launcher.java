package covary.cli.internal;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** The {@code covary} command. It owns its JVM, and starts Spark inside it only when a command needs one. */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] arguments) {
        System.exit(Cli.run(arguments, Launcher::embeddedSpark, Cli.writer(System.out), Cli.writer(System.err)));
    }

    /** A local session, unless system properties say otherwise. */
    public static SparkSession embeddedSpark(boolean needsDelta) {
        Map<String, String> defaults = new HashMap<>(Map.of(
                "spark.master",
                "local[*]",
                "spark.app.name",
                "Covary",
                "spark.sql.shuffle.partitions",
                Integer.toString(4 * Runtime.getRuntime().availableProcessors()),
                // With so few partitions there is nothing to adapt, and planning again only costs time.
                "spark.sql.adaptive.enabled",
                "false"));
        // Otherwise the JVM may end while a shuffle's files are being removed, and Spark prints a trace.
        defaults.put("spark.cleaner.referenceTracking.blocking.shuffle", "true");

        if (needsDelta) {
            defaults.put("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension");
            defaults.put("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
            defaults.put("spark.databricks.delta.snapshotPartitions", "1");
        }
        SparkSession.Builder builder = SparkSession.builder();
        defaults.forEach((key, value) -> builder.config(key, System.getProperty(key, value)));
        return builder.getOrCreate();
    }
}
