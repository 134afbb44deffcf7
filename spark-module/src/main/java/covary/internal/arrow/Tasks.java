package covary.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import covary.internal.arrays.Lists;
import covary.internal.arrays.Vec;
import covary.internal.batches.Columns;
import covary.internal.rows.Scorer;
import covary.internal.scan.PartitionWork;
import covary.internal.scan.Serial;
import covary.internal.shuffle.Packer;
import covary.internal.shuffle.Parcel;
import covary.internal.subjects.SubjectReader;
import covary.moments.Layout;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a scan, each on what Python gives when it is asked for the next. Python only moves the bytes between them.
 * A {@code source} is "rows", or "parcels" if long data have been packed and shuffled.
 */
public record Tasks(Wire wire) {
    private static final int BUCKETS = 1024;
    private static final int PARCELS_AT_ONCE = 256;
    private static final int SCORES_AT_ONCE = 4096;

    /** What a task must know. {@code work} is a {@link PartitionWork} or a {@link Scorer}. */
    record Job(Columns columns, Serializable work) implements Serializable {
        static Job of(byte[] bytes) {
            return (Job) Serial.object(bytes);
        }
    }

    /** Sends long rows back as parcels, each with its bucket. */
    public void pack(byte[] job) {
        inParts(new Packer(Job.of(job).columns, new ArrowFeed(wire), BUCKETS), PARCELS_AT_ONCE, parcels -> {
            ByteBuffer buckets =
                    ByteBuffer.allocate(parcels.size() * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            parcels.forEach(parcel -> buckets.putInt(Parcel.bucket(parcel)));
            return Lists.concat(List.of(buckets.array()), Blobs.buffers(parcels));
        });
    }

    /** The result of one partition. */
    public byte[] read(byte[] job, String source, String partition) {
        Job parsed = Job.of(job);
        PartitionWork<?> work = (PartitionWork<?>) parsed.work;
        return Serial.bytes(work.read(subjects(parsed.columns, work.layout(), source), Integer.parseInt(partition)));
    }

    /** Results as one, in the order in which they come. */
    public byte[] merge(byte[] job) {
        return Serial.bytes(
                ((PartitionWork<?>) Job.of(job).work).mergeAll(blobs()).orElseThrow());
    }

    /** Sends scores back: the subjects' positions, and then for each column its nulls and two buffers of values. */
    public void scoreRows(byte[] job, String source) {
        Scorer scorer = (Scorer) Job.of(job).work;
        List<Scorer.Column> heading = scorer.heading();
        Stream<Scored> scored = scorer.rows(subjects(scorer.columns(), scorer.layout(), source), Scored::new);
        inParts(scored.iterator(), SCORES_AT_ONCE, rows -> {
            ByteBuffer positions = ByteBuffer.allocate(rows.size() * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            rows.forEach(row -> positions.putLong(row.position));
            List<byte[]> buffers = new ArrayList<>(List.of(positions.array()));
            for (int c : Vec.range(0, heading.size())) {
                buffers.addAll(column(
                        heading.get(c).type(),
                        rows.stream().map(row -> row.values.get(c)).toList()));
            }
            return buffers;
        });
    }

    private record Scored(List<@Nullable Object> values, long position) {}

    private static List<byte[]> column(String type, List<?> values) {
        ByteBuffer nulls = ByteBuffer.allocate(values.size());
        values.forEach(value -> nulls.put((byte) (value == null ? 1 : 0)));
        if (type.equals("string")) {
            List<byte[]> texts = values.stream()
                    .map(value -> Objects.toString(value, "").getBytes(UTF_8))
                    .toList();
            return Lists.concat(List.of(nulls.array()), Blobs.buffers(texts));
        }
        ByteBuffer numbers = ByteBuffer.allocate(values.size() * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (Object value : values) {
            numbers.putLong(
                    value instanceof Double real
                            ? Double.doubleToLongBits(real)
                            : value instanceof Number whole ? whole.longValue() : 0);
        }
        return List.of(nulls.array(), numbers.array(), new byte[0]);
    }

    private <T> void inParts(Iterator<T> items, int atOnce, Function<List<T>, List<byte[]>> buffers) {
        while (items.hasNext()) {
            List<T> part = new ArrayList<>();
            while (part.size() < atOnce && items.hasNext()) {
                part.add(items.next());
            }
            wire.send(Wire.PART, buffers.apply(part));
        }
    }

    private SubjectReader subjects(Columns columns, Layout layout, String source) {
        return source.equals("parcels")
                ? SubjectReader.ofParcels(columns, layout, blobs())
                : SubjectReader.of(columns, layout, new ArrowFeed(wire));
    }

    private Iterator<byte[]> blobs() {
        return Stream.generate(() -> wire.call("next"))
                .takeWhile(buffers -> !buffers.isEmpty())
                .map(buffers -> new Blobs((ByteBuffer) buffers.get(0), (ByteBuffer) buffers.get(1)))
                .flatMap(blobs -> IntStream.range(0, blobs.size()).mapToObj(blobs::get))
                .iterator();
    }
}
