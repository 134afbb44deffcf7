package covary.cli.internal;

import org.apache.spark.sql.SparkSession;

/** Supplies the session, on first need. */
public interface Sparks {
    /** A session that we start ourselves loads Delta Lake only if the command will use it. */
    SparkSession get(boolean needsDelta);
}
