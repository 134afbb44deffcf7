package covary.spark.internal.io;

import java.io.BufferedWriter;
import covary.report.Csv;
import org.apache.spark.sql.Dataset;
import java.io.IOException;
import covary.report.Json;
import java.util.Map;
import java.io.OutputStreamWriter;
import covary.spark.Results;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import covary.result.Table;
import static java.nio.charset.StandardCharsets.UTF_8;
import covary.result.internal.Words;
import java.io.Writer;

/** Output that is written beside its folder and moved into place whole. {@code _COVARY} is written last, and marks it complete. */
public record Folder(SparkSession spark, String path, Format format, boolean overwrite) implements Destination {
    private static final String MARKER = "_COVARY";

    /** How tables are stored. */
    public enum Format { CSV, JSON, PARQUET, DELTA }

    @Override
    public void check() {
        Storage storage = Storage.of(spark);
        Storage.attempt("write to " + path, () -> {
            if (storage.exists(path) && !(storage.isFolder(path) && storage.list(path).isEmpty())) {
                Words.require(overwrite, () -> path + " exists. Choose another path, or add --overwrite.");
                Words.require(storage.exists(Storage.child(path, MARKER)), () -> path + " is not the output of an earlier run, so it will not be overwritten. Remove it yourself, or choose another path.");
            }
            return true;
        });
    }

    @Override
    public void write(Map<String, Table> tables) {
        Storage storage = Storage.of(spark);
        fill(staging -> {
            for (Map.Entry<String, Table> entry : tables.entrySet()) {
                String target = Storage.child(staging, entry.getKey());
                if (format == Format.CSV || format == Format.JSON) {
                    try (Writer out = new BufferedWriter(new OutputStreamWriter(storage.create(target + "." + Words.label(format)), UTF_8))) {
                        if (format == Format.CSV) { Csv.write(entry.getValue(), out); } else { Json.writeLines(entry.getValue(), out); }
                    }
                } else {
                    Results.toDataset(spark, entry.getValue()).coalesce(1).write().format(Words.label(format)).save(target);
                }
            }
        });
    }

    /** Writes rows that stay on the executors, such as scores. */
    public void write(Dataset<Row> rows) {
        fill(staging -> rows.write().format(Words.label(format)).options(format == Format.CSV ? Map.of("header", "true", "escape", "\"") : Map.of()).save(staging));
    }

    private interface Filler { void into(String staging) throws IOException; }

    private void fill(Filler filler) {
        Storage storage = Storage.of(spark);
        String target = path.replaceAll("/+$", "");
        String staging = target + ".writing-" + Destination.uniqueSuffix();
        String replaced = target + ".replaced-" + Destination.uniqueSuffix();
        Storage.attempt("write to " + path, () -> {
            try {
                filler.into(staging);
                check();
                if (storage.exists(target)) { storage.move(target, replaced); }
                storage.move(staging, target);
                storage.write(Storage.child(target, MARKER), "");
                storage.delete(replaced);
            } finally {
                storage.delete(staging);
                if (storage.exists(replaced) && !storage.exists(target)) { storage.move(replaced, target); }
            }
            return true;
        });
    }
}
