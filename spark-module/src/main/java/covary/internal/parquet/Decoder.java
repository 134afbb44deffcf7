package covary.internal.parquet;

import java.io.IOException;
import java.util.Iterator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructType;

/** Fills one of Spark's column vectors from a file's pages, again and again. */
interface Decoder {
    void start(RowGroup group) throws IOException;

    /** The next rows of the row group, which must have so many left. */
    void read(int rows) throws IOException;

    /** Takes as many of the schema's leaves as the vector's type has. */
    static Decoder of(WritableColumnVector into, MessageType schema, Iterator<ColumnDescriptor> leaves) {
        if (into.dataType() instanceof StructType) {
            return new StructDecoder(into, child -> of(child, schema, leaves));
        }
        return into.dataType() instanceof ArrayType
                ? new ListDecoder(into, schema, leaves.next())
                : new FlatDecoder(into, leaves.next());
    }
}
