package covary.internal.parquet;

import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesUtils;

/**
 * The entries of a page whose level is below the column's highest. Of repetition levels, they are those that start a row. Of
 * definition levels, those that hold no value. Both are few, and a run of the others is passed over at once.
 */
final class LowLevels {
    private static final int GROUP = 8;

    private final int highest;
    private final int bits;
    private int[] entries = new int[0];
    private byte[] levels = new byte[0];
    private int size;
    private int taken;

    LowLevels(int highest) {
        this.highest = highest;
        bits = BytesUtils.getWidthFromMaxInt(highest);
    }

    /** From Parquet's mix of runs and packed groups. Each starts with its length, and in the lowest bit which it is. */
    void read(ByteBuffer encoded, int count) {
        if (entries.length < count + GROUP) {
            entries = new int[count + count / 8 + GROUP];
            levels = new byte[entries.length];
        }
        size = 0;
        taken = 0;
        for (int entry = 0; entry < count; ) {
            int header = readVarInt(encoded);
            entry = (header & 1) == 0
                    ? addRun(encoded.get(), entry, Math.min(count, entry + (header >>> 1)))
                    : addGroups(encoded, entry, Math.min(count, entry + GROUP * (header >>> 1)));
        }
        // The last group is padded with zeros.
        while (size > 0 && entries[size - 1] >= count) {
            size--;
        }
        entries[size] = count;
    }

    private static int readVarInt(ByteBuffer encoded) {
        int value = 0;
        byte part = -1;
        for (int shift = 0; part < 0; shift += 7) {
            part = encoded.get();
            value |= (part & Byte.MAX_VALUE) << shift;
        }
        return value;
    }

    private int addRun(byte level, int from, int to) {
        for (int entry = from; level < highest && entry < to; entry++) {
            entries[size] = entry;
            levels[size++] = level;
        }
        return to;
    }

    /** The next low entry, or the number of entries if none is left. */
    int peek() {
        return entries[taken];
    }

    /** Its level. */
    int take() {
        return levels[taken++];
    }

    private int addGroups(ByteBuffer encoded, int from, int to) {
        int mask = (1 << bits) - 1;
        for (int first = from; first < to; first += GROUP) {
            int group = 0;
            for (int k = 0; k < bits && encoded.hasRemaining(); k++) {
                group |= Byte.toUnsignedInt(encoded.get()) << (Byte.SIZE * k);
            }
            if (bits == 1) {
                for (int zeros = group ^ 0xFF; zeros != 0; zeros &= zeros - 1) {
                    entries[size++] = first + Integer.numberOfTrailingZeros(zeros);
                }
                continue;
            }
            for (int k = 0; k < GROUP; k++, group >>>= bits) {
                addRun((byte) (group & mask), first + k, first + k + 1);
            }
        }
        return to;
    }
}
