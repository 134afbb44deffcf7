package covary.cli.internal;

import java.util.ArrayList;
import covary.spark.internal.io.CatalogTables;
import covary.spark.internal.io.Destination;
import covary.spark.internal.io.Folder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import org.apache.spark.sql.SparkSession;

/** Where results go. */
final class OutputOptions {
    @Option(names = "--json", order = 50, description = "Print JSON instead of text.")
    boolean json;

    @Option(names = "--show", order = 51, paramLabel = "TABLES", description = "Print these tables in full, or `all`.")
    List<String> show = new ArrayList<>();

    @Option(names = "--out", order = 53, paramLabel = "PATH", description = "Write every table, the notes and the provenance into this folder.")
    @Nullable String out;

    @Option(names = "--out-table", order = 54, paramLabel = "PREFIX", description = "Write them as catalog tables named [catalog.][schema.]PREFIX_table.")
    @Nullable String outTable;

    @Option(names = "--out-format", order = 55, paramLabel = "FORMAT", description = "csv (the default for paths), json, parquet or delta.")
    Folder.@Nullable Format outFormat;

    @Option(names = "--overwrite", order = 56, description = "Replace the output of an earlier run.")
    boolean overwrite;

    Folder folder(SparkSession spark, String path) { return new Folder(spark, path, outFormat == null ? Folder.Format.CSV : outFormat, overwrite); }

    List<Destination> destinations(SparkSession spark) {
        List<Destination> destinations = new ArrayList<>();
        if (out != null) { destinations.add(folder(spark, out)); }
        if (outTable != null) { destinations.add(new CatalogTables(spark, outTable, outFormat, overwrite)); }
        return destinations;
    }
}
