package covary.internal.parquet;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StructType;

/** The struct in which Spark stores a vector. Its first field is null only where the whole is. */
final class StructDecoder implements Decoder {
    private final WritableColumnVector into;
    private final List<Decoder> fields;

    StructDecoder(WritableColumnVector into, Function<WritableColumnVector, Decoder> decoderOf) {
        this.into = into;
        fields = IntStream.range(0, ((StructType) into.dataType()).size())
                .mapToObj(into::getChild)
                .map(decoderOf)
                .toList();
    }

    @Override
    public void start(RowGroup group) throws IOException {
        for (Decoder field : fields) {
            field.start(group);
        }
    }

    @Override
    public void read(int rows) throws IOException {
        for (Decoder field : fields) {
            field.read(rows);
        }
        WritableColumnVector first = into.getChild(0);
        for (int row = 0; first.hasNull() && row < rows; row++) {
            if (first.isNullAt(row)) {
                into.putNull(row);
            }
        }
    }
}
