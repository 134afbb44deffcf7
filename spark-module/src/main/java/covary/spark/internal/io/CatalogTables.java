package covary.spark.internal.io;

import covary.result.Table;
import covary.result.internal.Words;
import covary.spark.Results;
import java.util.Comparator;
import java.util.Map;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Catalog tables named {@code prefix_table}. All are written under temporary names and then renamed. The provenance
 * goes first and comes back last, so while it exists the others belong together.
 */
public record CatalogTables(SparkSession spark, String prefix, @Nullable String format, boolean overwrite)
        implements Destination {
    public CatalogTables {
        Words.require(
                prefix.matches("(\\w[\\w-]*\\.){0,2}\\w+"),
                () -> Words.quote(prefix)
                        + " is not a table name. Give [catalog.][schema.]prefix in letters, digits and underscores.");
    }

    @Override
    public void check() {
        requireFree(PROVENANCE);
    }

    private void requireFree(String table) {
        Words.require(
                overwrite || !spark.catalog().tableExists(quoted(table)),
                () -> "The table " + quoted(table) + " exists. Choose another prefix, or add --overwrite.");
    }

    private String quoted(String table) {
        return "`" + (prefix + "_" + table.replaceAll("\\W", "_")).replace(".", "`.`") + "`";
    }

    @Override
    public void write(Map<String, Table> tables) {
        Words.requireDistinct(tables.keySet().stream().map(this::quoted).toList(), "the names of the output tables");
        tables.keySet().forEach(this::requireFree);
        String staging = "_" + Destination.uniqueSuffix();
        try {
            tables.forEach((name, table) -> {
                DataFrameWriter<Row> writer =
                        Results.toDataset(spark, table).coalesce(1).write();
                (format == null ? writer : writer.format(format)).saveAsTable(quoted(name + staging));
            });
            drop(PROVENANCE);
            tables.keySet().stream()
                    .sorted(Comparator.comparing(PROVENANCE::equals))
                    .forEach(name -> {
                        drop(name);
                        spark.sql("ALTER TABLE " + quoted(name + staging) + " RENAME TO " + quoted(name));
                    });
        } finally {
            tables.keySet().forEach(name -> drop(name + staging));
        }
    }

    private void drop(String table) {
        spark.sql("DROP TABLE IF EXISTS " + quoted(table));
    }
}
