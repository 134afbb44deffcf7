package covary.internal.feeds;

import covary.internal.arrays.RowGroups;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** Widens the numbers in Spark's column vectors to doubles. Each type has its own method, for the JIT. */
final class NumberVectors {
    private static final long EXACT = 1L << 53;
    private static final int EXACT_DIGITS = 15;

    private NumberVectors() {}

    /** Copies the rows {@code rows[from]} on, which ascend, with NaN for a null. */
    static void copy(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        double[] stored = VectorParts.doubles(vector);
        if (stored != null) {
            boolean adjoin = count > 0 && rows[from + count - 1] - rows[from] == count - 1;
            RowGroups.copy(stored, adjoin ? null : rows, adjoin ? rows[from] : from, count, into, at);
            if (vector.hasNull()) {
                blankNulls(vector, rows, from, count, into, at);
            }
        } else if (vector.hasNull() || !(vector instanceof WritableColumnVector)) {
            copyAny(vector, rows, from, count, into, at);
        } else if (vector.dataType() instanceof DoubleType) {
            copyDoubles(vector, rows, from, count, into, at);
        } else if (vector.dataType() instanceof FloatType) {
            copyFloats(vector, rows, from, count, into, at);
        } else if (vector.dataType() instanceof IntegerType) {
            copyInts(vector, rows, from, count, into, at);
        } else if (vector.dataType() instanceof DecimalType type && type.precision() <= Decimal.MAX_LONG_DIGITS()) {
            copyUnscaled(vector, type, rows, from, count, into, at);
        } else {
            copyAny(vector, rows, from, count, into, at);
        }
    }

    private static void blankNulls(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        for (int k = 0; k < count; k++) {
            into[at + k] = vector.isNullAt(rows[from + k]) ? Double.NaN : into[at + k];
        }
    }

    private static void copyAny(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        for (int k = 0; k < count; k++) {
            into[at + k] = vector.isNullAt(rows[from + k]) ? Double.NaN : number(vector, rows[from + k]);
        }
    }

    private static void copyDoubles(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        for (int k = 0; k < count; k++) {
            into[at + k] = vector.getDouble(rows[from + k]);
        }
    }

    private static void copyFloats(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        for (int k = 0; k < count; k++) {
            into[at + k] = vector.getFloat(rows[from + k]);
        }
    }

    private static void copyInts(ColumnVector vector, int[] rows, int from, int count, double[] into, int at) {
        for (int k = 0; k < count; k++) {
            into[at + k] = vector.getInt(rows[from + k]);
        }
    }

    /** While both numbers are exact as doubles, their quotient is the decimal correctly rounded. */
    private static void copyUnscaled(
            ColumnVector vector, DecimalType type, int[] rows, int from, int count, double[] into, int at) {
        double scale = Math.pow(10, type.scale());
        boolean isInt = type.precision() <= Decimal.MAX_INT_DIGITS();
        if (type.precision() <= EXACT_DIGITS) {
            // Apart from the conversion, the division is vectorised.
            for (int k = 0; k < count; k++) {
                into[at + k] = isInt ? vector.getInt(rows[from + k]) : (double) vector.getLong(rows[from + k]);
            }
            for (int k = at; k < at + count; k++) {
                into[k] /= scale;
            }
            return;
        }
        for (int k = 0; k < count; k++) {
            long unscaled = isInt ? vector.getInt(rows[from + k]) : vector.getLong(rows[from + k]);
            into[at + k] = Math.abs(unscaled) < EXACT ? unscaled / scale : number(vector, rows[from + k]);
        }
    }

    /** A value that is not null. */
    static double number(ColumnVector vector, int row) {
        DataType type = vector.dataType();
        if (type instanceof DoubleType) {
            return vector.getDouble(row);
        }
        if (type instanceof FloatType) {
            return vector.getFloat(row);
        }
        if (type instanceof DecimalType decimal) {
            return vector.getDecimal(row, decimal.precision(), decimal.scale()).toDouble();
        }
        return type instanceof BooleanType ? vector.getBoolean(row) ? 1 : 0 : (double) whole(vector, row);
    }

    static long whole(ColumnVector vector, int row) {
        DataType type = vector.dataType();
        if (type instanceof LongType) {
            return vector.getLong(row);
        }
        return type instanceof IntegerType || type instanceof DateType
                ? vector.getInt(row)
                : type instanceof ShortType ? vector.getShort(row) : vector.getByte(row);
    }
}
