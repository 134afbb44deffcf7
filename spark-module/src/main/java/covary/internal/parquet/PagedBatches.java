package covary.internal.parquet;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** The rows of some row groups, in one batch that is filled again and again. Spark takes it as one of Hadoop's readers. */
final class PagedBatches extends RecordReader<Void, ColumnarBatch> {
    private final PageFile file;
    private final Iterator<BlockMetaData> groups;
    private final ColumnarBatch batch;
    private final List<Decoder> decoders;
    private final int batchRows;
    private long rowsLeft;

    /** The decoders fill the first columns of the batch. */
    PagedBatches(
            PageFile file, Iterator<BlockMetaData> groups, ColumnarBatch batch, List<Decoder> decoders, int batchRows) {
        this.file = file;
        this.groups = groups;
        this.batch = batch;
        this.decoders = decoders;
        this.batchRows = batchRows;
    }

    @Override
    public boolean nextKeyValue() throws IOException {
        if (rowsLeft == 0 && !startGroup()) {
            return false;
        }
        batch.setNumRows((int) Math.min(batchRows, rowsLeft));
        rowsLeft -= batch.numRows();
        for (int j = 0; j < decoders.size(); j++) {
            ((WritableColumnVector) batch.column(j)).reset();
            decoders.get(j).read(batch.numRows());
        }
        return true;
    }

    /** Returns false after the last. */
    private boolean startGroup() throws IOException {
        if (!groups.hasNext()) {
            return false;
        }
        RowGroup group = new RowGroup(file, groups.next());
        for (Decoder decoder : decoders) {
            decoder.start(group);
        }
        rowsLeft = group.getRowCount();
        return true;
    }

    @Override
    public ColumnarBatch getCurrentValue() {
        return batch;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    @Override
    public void initialize(InputSplit split, TaskAttemptContext context) {}

    @Override
    public @Nullable Void getCurrentKey() {
        return null;
    }

    @Override
    public float getProgress() {
        return 0;
    }
}
