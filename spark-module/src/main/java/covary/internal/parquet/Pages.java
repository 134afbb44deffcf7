package covary.internal.parquet;

import covary.CovaryException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group. Each is valid until the next is read. */
final class Pages implements PageReader {
    private final PageFile file;
    private final ColumnChunkMetaData chunk;
    private long position;
    private long valuesLeft;
    private byte[] content = new byte[0];

    Pages(PageFile file, ColumnChunkMetaData chunk) {
        this.file = file;
        this.chunk = chunk;
        position = chunk.getStartingPos();
        valuesLeft = chunk.getValueCount();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getValueCount();
    }

    /** A dictionary comes first, and keeps an array of its own. */
    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        PageFile.Page page = file.pageAt(position);
        if (!page.header().isSetDictionary_page_header()) {
            return null;
        }
        position = page.end();
        DictionaryPageHeader header = page.header().getDictionary_page_header();
        byte[] entries = new byte[page.header().getUncompressed_page_size()];
        file.expand(page, chunk, 0, entries);
        return new DictionaryPage(BytesInput.from(entries), header.getNum_values(), encoding(header.getEncoding()));
    }

    /** Null after the last. */
    @Override
    public @Nullable DataPage readPage() {
        if (valuesLeft == 0) {
            return null;
        }
        if (valuesLeft < 0 || position >= chunk.getStartingPos() + chunk.getTotalSize()) {
            throw miscounted();
        }
        PageFile.Page page = file.pageAt(position);
        position = page.end();
        int size = page.header().getUncompressed_page_size();
        content = content.length < size ? new byte[size + size / 8] : content;
        if (page.header().isSetData_page_header()) {
            return firstVersion(page, size);
        }
        return page.header().isSetData_page_header_v2() ? secondVersion(page, size) : readPage();
    }

    private DataPage firstVersion(PageFile.Page page, int size) {
        DataPageHeader header = page.header().getData_page_header();
        valuesLeft -= header.getNum_values();
        file.expand(page, chunk, 0, content);
        return new DataPageV1(
                BytesInput.from(content, 0, size),
                header.getNum_values(),
                size,
                null,
                encoding(header.getRepetition_level_encoding()),
                encoding(header.getDefinition_level_encoding()),
                encoding(header.getEncoding()));
    }

    /** Its levels are never compressed, and its values need not be. */
    private DataPage secondVersion(PageFile.Page page, int size) {
        DataPageHeaderV2 header = page.header().getData_page_header_v2();
        valuesLeft -= header.getNum_values();
        int repetition = header.getRepetition_levels_byte_length();
        int levels = repetition + header.getDefinition_levels_byte_length();
        file.expand(page, chunk, header.isIs_compressed() ? levels : size, content);
        return DataPageV2.uncompressed(
                header.getNum_rows(),
                header.getNum_nulls(),
                header.getNum_values(),
                BytesInput.from(content, 0, repetition),
                BytesInput.from(content, repetition, levels - repetition),
                encoding(header.getEncoding()),
                BytesInput.from(content, levels, size - levels),
                null);
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
        return Encoding.valueOf(stored.name());
    }

    CovaryException miscounted() {
        return file.damaged(chunk, "has another number of values than its footer says");
    }
}
