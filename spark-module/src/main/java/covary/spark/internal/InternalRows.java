package covary.spark.internal;

import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.jspecify.annotations.Nullable;

/** Rows in Spark's internal form, which need no boxing. */
final class InternalRows extends Rows {
    // The fields of the struct in which Spark stores a vector.
    private static final int VECTOR_FIELDS = 4;
    private static final int TYPE = 0;
    private static final int SIZE = 1;
    private static final int INDICES = 2;
    private static final int VALUES = 3;
    private static final byte DENSE = 1;

    private final Iterator<InternalRow> rows;
    /** Where each of our columns stands in Spark's row. */
    private final int[] positions;

    private InternalRow row = InternalRow.empty();

    InternalRows(Columns columns, Iterator<InternalRow> rows, int[] positions) {
        super(columns);
        this.rows = rows;
        this.positions = positions;
    }

    @Override
    boolean next() {
        if (!rows.hasNext()) {
            return false;
        }
        row = rows.next();
        for (int f = 0; f < codes.length; f++) {
            codes[f] = code(levels[f], firstLabel + f);
        }
        weight = weighted ? number(firstNumber - 1) : 1;
        double[] scalars = useScalars();
        for (int j = 0; j < scalars.length; j++) {
            scalars[j] = number(firstNumber + j);
        }
        int last = kinds.length - 1;
        if (packed && !row.isNullAt(positions[last])) {
            if (kinds[last] == Kind.VECTOR) {
                unpackVector(row.getStruct(positions[last], VECTOR_FIELDS), scalars.length);
            } else {
                unpackArray(row.getArray(positions[last]), kinds[last], scalars.length);
            }
        }
        checkFinite();
        return true;
    }

    private int code(Levels known, int column) {
        int at = positions[column];
        if (row.isNullAt(at)) {
            return Levels.MISSING;
        }
        return switch (kinds[column]) {
            case INT -> known.code(row.getInt(at));
            case LONG -> known.code(row.getLong(at));
            case STRING -> known.code(row.getUTF8String(at));
            default -> known.code(number(column), kinds[column]);
        };
    }

    private double number(int column) {
        int at = positions[column];
        if (row.isNullAt(at)) {
            return Double.NaN;
        }
        Kind kind = kinds[column];
        return kind == Kind.DOUBLE
                ? row.getDouble(at)
                : kind == Kind.FLOAT ? row.getFloat(at) : kind == Kind.INT ? row.getInt(at) : (double) row.getLong(at);
    }

    private void unpackArray(ArrayData values, Kind kind, int start) {
        double[] into = useVector(values.numElements());
        for (int j = 0; j < into.length - start; j++) {
            into[start + j] =
                    values.isNullAt(j) ? Double.NaN : kind == Kind.FLOATS ? values.getFloat(j) : values.getDouble(j);
        }
    }

    private void unpackVector(InternalRow vector, int start) {
        ArrayData values = vector.getArray(VALUES);
        if (vector.getByte(TYPE) == DENSE) {
            unpackArray(values, Kind.DOUBLES, start);
            return;
        }
        double[] into = useVector(vector.getInt(SIZE));
        Arrays.fill(into, start, into.length, 0);
        ArrayData indices = vector.getArray(INDICES);
        for (int k = 0; k < indices.numElements(); k++) {
            into[start + indices.getInt(k)] = values.getDouble(k);
        }
    }

    @Override
    @Nullable
    Object id(int column) {
        int at = positions[column];
        if (row.isNullAt(at)) {
            return null;
        }
        return switch (kinds[column]) {
            case INT -> (Object) row.getInt(at);
            case LONG -> (Object) row.getLong(at);
            default -> row.getUTF8String(at).toString();
        };
    }
}
