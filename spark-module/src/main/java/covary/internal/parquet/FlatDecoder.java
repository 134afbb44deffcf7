package covary.internal.parquet;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.ZoneId;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.spark.sql.execution.datasources.parquet.VectorizedColumnReader;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.jspecify.annotations.Nullable;

/** A column of one value in each row, by Spark's own decoder. */
final class FlatDecoder implements Decoder {
    private static final Method READ_BATCH = findReadBatch();

    private final WritableColumnVector into;
    private final ColumnDescriptor leaf;
    private @Nullable VectorizedColumnReader reader;

    FlatDecoder(WritableColumnVector into, ColumnDescriptor leaf) {
        this.into = into;
        this.leaf = leaf;
    }

    /** It is not public. The constructor is looked for too, so that a file is not begun that cannot be read. */
    @SuppressWarnings("ReturnValueIgnored")
    private static Method findReadBatch() {
        Class<?> vector = WritableColumnVector.class;
        Class<?> text = String.class;
        try {
            VectorizedColumnReader.class.getConstructor(
                    ColumnDescriptor.class,
                    boolean.class,
                    PageReadStore.class,
                    ZoneId.class,
                    text,
                    text,
                    text,
                    text,
                    ParsedVersion.class);
            Method method =
                    VectorizedColumnReader.class.getDeclaredMethod("readBatch", int.class, vector, vector, vector);
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException absent) {
            throw new LinkageError("This Spark decodes columns otherwise.", absent);
        }
    }

    /** Dates and times never come here, so their calendars do not matter. */
    @Override
    public void start(RowGroup group) throws IOException {
        boolean isRequired = leaf.getMaxDefinitionLevel() == 0;
        reader =
                new VectorizedColumnReader(leaf, isRequired, group, null, "CORRECTED", "UTC", "CORRECTED", "UTC", null);
    }

    @Override
    public void read(int rows) throws IOException {
        try {
            READ_BATCH.invoke(reader, rows, into, null, null);
        } catch (InvocationTargetException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            if (failure.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            throw new IOException(failure.getCause());
        } catch (IllegalAccessException hidden) {
            throw new LinkageError("This Spark hides its decoder.", hidden);
        }
    }
}
