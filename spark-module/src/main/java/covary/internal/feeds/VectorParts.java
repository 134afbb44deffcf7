package covary.internal.feeds;

import java.lang.reflect.Field;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.jspecify.annotations.Nullable;

/** Parts of Spark's column vectors that have no getter. Where they cannot be read, the scan is only slower. */
final class VectorParts {
    private static final @Nullable Field DOUBLES = field(OnHeapColumnVector.class, "doubleData");
    private static final @Nullable Field DICTIONARY = field(WritableColumnVector.class, "dictionary");

    private VectorParts() {}

    /** The array of a vector of doubles, if it holds them as they are. */
    static double @Nullable [] doubles(ColumnVector vector) {
        boolean isPlain = vector instanceof OnHeapColumnVector held
                && !held.hasDictionary()
                && held.dataType() instanceof DoubleType;
        return isPlain && read(DOUBLES, vector) instanceof double[] values ? values : null;
    }

    /** The Parquet dictionary behind a vector, which lasts for a row group, though Spark wraps it anew for each batch. */
    static @Nullable Object dictionary(WritableColumnVector vector) {
        Object wrapper = read(DICTIONARY, vector);
        return wrapper != null && wrapper.getClass().getSimpleName().equals("ParquetDictionary")
                ? read(field(wrapper.getClass(), "dictionary"), wrapper)
                : null;
    }

    private static @Nullable Field field(Class<?> type, String name) {
        try {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException | RuntimeException hidden) {
            return null;
        }
    }

    private static @Nullable Object read(@Nullable Field field, Object holder) {
        try {
            return field == null ? null : field.get(holder);
        } catch (IllegalAccessException hidden) {
            return null;
        }
    }
}
