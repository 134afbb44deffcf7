package covary.cli.internal;

import covary.spark.Cohort;
import covary.CovaryException;
import org.apache.spark.sql.Dataset;
import java.util.function.Function;
import covary.moments.Moments;
import java.util.Optional;
import org.apache.spark.sql.Row;
import covary.moments.internal.Selection;
import org.apache.spark.sql.SparkSession;

/**
 * What an analysis works on: moments, and the rows behind them unless they were saved or published.
 *
 * @param loader reads another input that is described in the same way
 */
record Study(SparkSession spark, Moments moments, Optional<Cohort> cohort, OutputOptions output, Function<String, Dataset<Row>> loader) {
    Study with(Moments chosen) { return new Study(spark, chosen, cohort, output, loader); }

    Optional<Selection> rows() { return cohort.map(all -> new Selection(all, moments)); }

    Selection requireRows(String purpose) {
        return rows().orElseThrow(() -> new CovaryException(purpose + " needs the subjects' rows, which saved statistics and summaries do not hold. Give the data as input."));
    }
}
