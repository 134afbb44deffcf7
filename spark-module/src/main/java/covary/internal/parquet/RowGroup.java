package covary.internal.parquet;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;

/** Finds the pages of each column in one row group. */
final class RowGroup implements PageReadStore {
    private final Map<ColumnPath, ColumnChunkMetaData> chunks = new HashMap<>();
    private final PageFile file;
    private final long rows;

    RowGroup(PageFile file, BlockMetaData group) {
        this.file = file;
        rows = group.getRowCount();
        group.getColumns().forEach(chunk -> chunks.put(chunk.getPath(), chunk));
    }

    @Override
    public Pages getPageReader(ColumnDescriptor column) {
        return new Pages(file, Objects.requireNonNull(chunks.get(ColumnPath.get(column.getPath()))));
    }

    @Override
    public long getRowCount() {
        return rows;
    }
}
