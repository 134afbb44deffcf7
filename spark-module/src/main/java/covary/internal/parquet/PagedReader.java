package covary.internal.parquet;

import covary.internal.session.Catalyst;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFilters;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.execution.vectorized.ColumnVectorUtils;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens decoders on the pages of a file. It takes only a file that holds the wanted columns under their very names
 * and types, so that all which must be reconciled, and all refusals, stay with Spark's own reader.
 *
 * @param filters those that Spark would push down to the file
 */
record PagedReader(StructType wanted, StructType partitioning, List<Filter> filters, int batchRows)
        implements Serializable {
    private static final Logger LOG = LoggerFactory.getLogger(PagedReader.class);
    private static final int MOST_VALUES_IN_FILTER = 10;

    Optional<PagedBatches> open(PartitionedFile part) {
        if (!"file".equals(part.toPath().toUri().getScheme())) {
            return Optional.empty();
        }
        try {
            return tryToOpen(part, SparkHadoopUtil.get().conf());
        } catch (Exception | LinkageError unusual) {
            LOG.debug("Spark's own reader takes {}.", part.toPath(), unusual);
            return Optional.empty();
        }
    }

    private Optional<PagedBatches> tryToOpen(PartitionedFile part, Configuration settings) throws IOException {
        HadoopInputFile input = HadoopInputFile.fromPath(part.toPath(), settings);
        ParquetReadOptions.Builder range =
                HadoopReadOptions.builder(settings).withRange(part.start(), part.start() + part.length());
        ParquetMetadata footer;
        try (ParquetFileReader reader = ParquetFileReader.open(input, range.build())) {
            footer = reader.getFooter();
        }
        MessageType stored = footer.getFileMetaData().getSchema();
        List<BlockMetaData> groups = footer.getBlocks().stream()
                .filter(group -> group.getRowCount() > 0)
                .toList();
        long rows = groups.stream().mapToLong(BlockMetaData::getRowCount).sum();
        if (!hasClearNames(stored) || isEncrypted(groups) || 2 * rowsAfterSkipping(input, range, stored, rows) < rows) {
            return Optional.empty();
        }
        MessageType chosen = new MessageType(
                stored.getName(),
                Arrays.stream(wanted.fieldNames()).map(stored::getType).toList());
        StructType types = new ParquetToSparkSchemaConverter(SQLConf.get()).convert(chosen);
        if (!types.catalogString().equals(wanted.catalogString())
                || hasOldLevels(chosen, groups)
                || !chosen.getFields().stream().allMatch(PagedReader::hasClearNulls)) {
            return Optional.empty();
        }
        List<ColumnVector> vectors = new ArrayList<>();
        List<Decoder> decoders = new ArrayList<>();
        Iterator<ColumnDescriptor> leaves = chosen.getColumns().iterator();
        for (OnHeapColumnVector vector : OnHeapColumnVector.allocateColumns(batchRows, types)) {
            vectors.add(vector);
            decoders.add(Decoder.of(vector, chosen, leaves));
        }
        for (int j = 0; j < partitioning.size(); j++) {
            ConstantColumnVector constant = new ConstantColumnVector(batchRows, partitioning.fields()[j].dataType());
            ColumnVectorUtils.populate(constant, part.partitionValues(), j);
            vectors.add(constant);
        }
        ColumnarBatch batch = new ColumnarBatch(vectors.toArray(ColumnVector[]::new));
        PageFile file = new PageFile(part.toPath(), settings);
        return Optional.of(new PagedBatches(file, groups.iterator(), batch, decoders, batchRows));
    }

    /** Spark matches names in any case, and refuses two that differ only so. */
    private boolean hasClearNames(MessageType stored) {
        return Arrays.stream(wanted.fieldNames()).allMatch(stored::containsField)
                && stored.getFields().stream()
                                .map(field -> field.getName().toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        == stored.getFieldCount();
    }

    /** A struct is known to be null by its first field, which must therefore have no nulls of its own. */
    private static boolean hasClearNulls(Type field) {
        return field.isPrimitive() || !field.asGroupType().getType(0).isRepetition(Type.Repetition.OPTIONAL);
    }

    private static boolean isEncrypted(List<BlockMetaData> groups) {
        return groups.stream().flatMap(group -> group.getColumns().stream()).anyMatch(ColumnChunkMetaData::isEncrypted);
    }

    /** We read every page, so Spark's reader is the faster where a filter lets it skip most. */
    private long rowsAfterSkipping(
            HadoopInputFile input, ParquetReadOptions.Builder range, MessageType stored, long rows) throws IOException {
        if (filters.isEmpty()) {
            return rows;
        }
        // Its arguments say which types to translate; dates are left out, so no calendar is needed.
        ParquetFilters translator = (ParquetFilters) Catalyst.construct(
                ParquetFilters.class, stored, false, false, true, true, MOST_VALUES_IN_FILTER, true, null);
        Optional<FilterPredicate> all = filters.stream()
                .map(translator::createFilter)
                .filter(translated -> translated.isDefined())
                .map(translated -> translated.get())
                .reduce(FilterApi::and);
        range.withRecordFilter(all.map(FilterCompat::get).orElse(FilterCompat.NOOP));
        try (ParquetFileReader reader = ParquetFileReader.open(input, range.build())) {
            return reader.getFilteredRecordCount();
        }
    }

    /** Lists whose levels are packed without runs, as only Parquet's earliest writers did. */
    @SuppressWarnings("deprecation")
    private static boolean hasOldLevels(MessageType chosen, List<BlockMetaData> groups) {
        return groups.stream()
                .flatMap(group -> group.getColumns().stream())
                .filter(chunk -> chosen.containsPath(chunk.getPath().toArray()))
                .filter(chunk -> chosen.getMaxRepetitionLevel(chunk.getPath().toArray()) > 0)
                .anyMatch(chunk -> chunk.getEncodings().contains(Encoding.BIT_PACKED));
    }
}
