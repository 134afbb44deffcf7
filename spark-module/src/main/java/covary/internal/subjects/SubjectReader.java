package covary.internal.subjects;

import covary.internal.batches.Batch;
import covary.internal.batches.Columns;
import covary.internal.batches.Feed;
import covary.internal.roles.RawForms;
import covary.internal.roles.Roles;
import covary.internal.shuffle.Packer;
import covary.moments.Layout;
import java.util.Arrays;
import java.util.Iterator;

/** Reads a partition as batches of subjects. Its layout grows as the rows show new levels or the length of a vector. */
public abstract class SubjectReader {
    final Batch subjects;
    final Findings findings = new Findings();
    Layout layout;

    private double[] faults = new double[0];

    SubjectReader(Columns columns, Layout layout) {
        this.layout = layout;
        subjects = new Batch(columns, Batch.CACHED_VALUES);
    }

    /** Any rows, with nothing to shuffle them: in long data, they must be all the rows of their subjects. */
    public static SubjectReader of(Columns columns, Layout layout, Feed feed) {
        return columns.roles().isLong()
                ? ofParcels(columns, layout, new Packer(columns, feed, 1))
                : new WideSubjects(columns, layout, feed);
    }

    /** Long data, in which each bucket's parcels follow one another. */
    public static SubjectReader ofParcels(Columns columns, Layout layout, Iterator<byte[]> parcels) {
        return new LongSubjects(columns, layout, parcels);
    }

    /** Fills {@link #subjects} with the variables of {@link #layout}. */
    abstract boolean read();

    /** Moves to the next batch, and refuses any value in it that is infinite or no weight. */
    public final boolean next() {
        if (!read()) {
            return false;
        }
        int size = subjects.size();
        if (subjects.columns().roles().uses(Roles.LOG)) {
            takeLogarithms();
        }
        faults = faults.length < size ? new double[2 * size] : faults;
        Arrays.fill(faults, 0, size, layout.responses().isEmpty() ? Double.NaN : 0);
        double[][] numbers = subjects.numbers();
        int last = numbers.length - 1;
        for (int j = 0; j <= last; j += 3) {
            markFaults(numbers[j], numbers[Math.min(j + 1, last)], numbers[Math.min(j + 2, last)], faults, size);
        }
        refuseInfinite(size);
        findings.addSubjects(subjects.isWeighted() ? checkWeights() : size);
        return true;
    }

    private void takeLogarithms() {
        boolean[] logged = RawForms.logged(subjects.columns().roles(), layout);
        for (int j = 0; j < logged.length; j++) {
            double[] values = subjects.numbers()[j];
            for (int r = 0; logged[j] && r < subjects.size(); r++) {
                if (values[r] <= 0) {
                    throw SubjectChecks.notPositive(layout.variables().get(j), values[r]);
                }
                values[r] = StrictMath.log(values[r]);
            }
        }
    }

    /** Zero times a value is NaN unless the value is finite. In this form the JIT vectorises the test. */
    private static void markFaults(double[] first, double[] second, double[] third, double[] faults, int size) {
        for (int r = 0; r < size; r++) {
            faults[r] += 0 * first[r] + 0 * second[r] + 0 * third[r];
        }
    }

    private void refuseInfinite(int size) {
        for (int r = 0; r < size; r++) {
            if (!hasEveryValue(r)) {
                refuseInfiniteIn(r);
            }
        }
    }

    private void refuseInfiniteIn(int row) {
        double[][] numbers = subjects.numbers();
        for (int j = 0; j < numbers.length; j++) {
            if (Double.isInfinite(numbers[j][row])) {
                throw SubjectChecks.infinite(layout.variables().get(j), numbers[j][row]);
            }
        }
    }

    /** Returns how many are not zero. */
    private int checkWeights() {
        int counted = 0;
        for (int r = 0; r < subjects.size(); r++) {
            double weight = subjects.weights()[r];
            if (weight < 0 || Double.isInfinite(weight)) {
                throw SubjectChecks.badWeight(subjects.columns().roles(), weight);
            }
            counted += weight == 0 ? 0 : 1;
        }
        return counted;
    }

    /** Whether a subject of the batch has every covariate and response. */
    public final boolean hasEveryValue(int row) {
        return faults[row] == 0;
    }

    public final Batch batch() {
        return subjects;
    }

    /** The same instance for as long as it holds. */
    public final Layout layout() {
        return layout;
    }

    /** Whole once the last batch has been read. */
    public final Findings findings() {
        return findings;
    }
}
