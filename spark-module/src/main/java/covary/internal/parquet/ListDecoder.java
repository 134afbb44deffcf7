package covary.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.execution.datasources.parquet.VectorizedPlainValuesReader;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.jspecify.annotations.Nullable;

/** A column of lists of numbers. Spark's decoder visits each element's levels several times; this visits only the rows and the gaps. */
final class ListDecoder implements Decoder {
    private final WritableColumnVector into;
    private final WritableColumnVector elements;
    private final ColumnDescriptor leaf;
    private final LowLevels rowStarts = new LowLevels(1);
    private final LowLevels gaps;

    /** From this definition level on, an entry is an element. Just below, it is an empty list, and further below a null. */
    private final int elementLevel;

    private @Nullable Pages pages;
    private @Nullable Dictionary dictionary;
    private ValuesReader values = new VectorizedPlainValuesReader();
    private int entry;
    private int entries;

    /** The elements so far in the batch, and how many of them have been written. Values are copied in long stretches. */
    private int counted;

    private int written;

    ListDecoder(WritableColumnVector into, MessageType schema, ColumnDescriptor leaf) {
        this.into = into;
        this.leaf = leaf;
        elements = into.arrayData();
        gaps = new LowLevels(leaf.getMaxDefinitionLevel());
        int depth = 1;
        while (schema.getMaxRepetitionLevel(Arrays.copyOf(leaf.getPath(), depth)) == 0) {
            depth++;
        }
        elementLevel = schema.getMaxDefinitionLevel(Arrays.copyOf(leaf.getPath(), depth));
    }

    @Override
    public void start(RowGroup group) throws IOException {
        if (entry < entries) {
            throw Objects.requireNonNull(pages).miscounted();
        }
        pages = group.getPageReader(leaf);
        DictionaryPage page = pages.readDictionaryPage();
        dictionary = page == null ? null : page.getEncoding().initDictionary(leaf, page);
    }

    /** A row may go on in the next page, so it has ended only once another starts. */
    @Override
    public void read(int rows) throws IOException {
        counted = 0;
        written = 0;
        int row = -1;
        int offset = 0;
        while (entry < entries || turnPage()) {
            if (entry == rowStarts.peek()) {
                if (row == rows - 1) {
                    break;
                }
                rowStarts.take();
                row++;
                offset = counted;
            }
            addEntries(row, rowStarts.peek());
            into.putArray(row, offset, counted - offset);
        }
        writeValues();
        if (row < rows - 1) {
            throw Objects.requireNonNull(pages).miscounted();
        }
    }

    private void addEntries(int row, int end) {
        while (gaps.peek() < end) {
            counted += gaps.peek() - entry;
            entry = gaps.peek() + 1;
            int level = gaps.take();
            if (level >= elementLevel) {
                writeValues();
                elements.reserve(++counted);
                elements.putNull(written++);
            } else if (level < elementLevel - 1) {
                into.putNull(row);
            }
        }
        counted += end - entry;
        entry = end;
    }

    private void writeValues() {
        elements.reserve(counted);
        PrimitiveTypeName type = leaf.getPrimitiveType().getPrimitiveTypeName();
        if (values instanceof VectorizedPlainValuesReader plain
                && type == PrimitiveTypeName.DOUBLE
                && written < counted) {
            plain.readDoubles(counted - written, elements, written);
            written = counted;
        }
        for (; written < counted; written++) {
            switch (type) {
                case DOUBLE -> elements.putDouble(written, values.readDouble());
                case FLOAT -> elements.putFloat(written, values.readFloat());
                default -> elements.putInt(written, values.readInteger());
            }
        }
    }

    private boolean turnPage() throws IOException {
        writeValues();
        DataPage page = Objects.requireNonNull(pages).readPage();
        if (page instanceof DataPageV1 first) {
            ByteBufferInputStream in = first.getBytes().toInputStream();
            ByteBuffer repetitions = in.slice(BytesUtils.readIntLittleEndian(in));
            ByteBuffer definitions = in.slice(BytesUtils.readIntLittleEndian(in));
            open(page, repetitions, definitions, first.getValueEncoding(), in);
        } else if (page instanceof DataPageV2 second) {
            open(
                    page,
                    second.getRepetitionLevels().toByteBuffer(),
                    second.getDefinitionLevels().toByteBuffer(),
                    second.getDataEncoding(),
                    second.getData().toInputStream());
        }
        return page != null && (entries > 0 || turnPage());
    }

    private void open(
            DataPage page, ByteBuffer repetitions, ByteBuffer definitions, Encoding encoding, ByteBufferInputStream in)
            throws IOException {
        entry = 0;
        entries = page.getValueCount();
        rowStarts.read(repetitions, entries);
        gaps.read(definitions, entries);
        if (encoding == Encoding.PLAIN) {
            values = new VectorizedPlainValuesReader();
        } else if (encoding.usesDictionary()) {
            values = encoding.getDictionaryBasedValuesReader(leaf, ValuesType.VALUES, dictionary);
        } else {
            values = encoding.getValuesReader(leaf, ValuesType.VALUES);
        }
        values.initFromPage(entries, in);
    }
}
