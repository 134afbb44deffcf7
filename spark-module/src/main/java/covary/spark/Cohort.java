package covary.spark;

import covary.Internal;
import covary.moments.Factor;
import covary.moments.Layout;
import covary.moments.Moments;
import covary.moments.Subjects;
import covary.moments.internal.Pass;
import covary.result.internal.Words;
import covary.spark.internal.FittedModel;
import covary.spark.internal.Plan;
import covary.spark.internal.Roles;
import covary.spark.internal.Scan;
import covary.spark.internal.Scores;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A data set together with the part that each of its columns plays. Immutable: each call gives a new cohort.
 *
 * <pre>{@code
 * Moments moments = Cohort.of(visits).subject("id").within("month")
 *         .responses("bilirubin", "albumin").between("arm").moments();
 * }</pre>
 */
public final class Cohort implements Subjects {
    private final Dataset<Row> data;
    private final Roles roles;
    private @Nullable Moments moments;

    @Internal
    public Cohort(Dataset<Row> data, Roles roles) {
        this.data = data;
        this.roles = roles;
    }

    public static Cohort of(Dataset<Row> data) {
        return new Cohort(data, Roles.NONE);
    }

    /** Numeric columns, or one vector or array column. Null and NaN are missing. */
    public Cohort responses(String... columns) {
        return with(next -> next.responses = List.of(columns));
    }

    /** Between-subject factors, which are categorical whatever their type. */
    public Cohort between(String... columns) {
        return with(next -> next.between = List.of(columns));
    }

    /** Numeric columns that are constant within a subject. */
    public Cohort covariates(String... columns) {
        return with(next -> next.covariates = List.of(columns));
    }

    /** A column of frequency weights: a row of weight 3 counts as three subjects. */
    public Cohort weight(String column) {
        return with(next -> next.weight = List.of(column));
    }

    /**
     * Adds a within-subject factor. In wide data the levels are required, and the responses are listed with the first
     * factor changing slowest. In long data {@code name} is a column; levels then choose and order the occasions, and
     * without them those in the data are taken in natural order.
     */
    public Cohort within(String name, String... levels) {
        return with(next -> next.within = Words.concat(roles.within(), List.of(new Factor(name, List.of(levels)))));
    }

    /** In wide data, names the measures taken at each occasion. They change fastest among the responses. */
    public Cohort measures(String... names) {
        return with(next -> next.measures = List.of(names));
    }

    /** Declares long data, a row for each subject and occasion. Several columns make a nested id. */
    public Cohort subject(String... columns) {
        return with(next -> next.subject = List.of(columns));
    }

    /** In wide data, the columns by which scores and outliers name a subject. */
    public Cohort id(String... columns) {
        return with(next -> next.id = List.of(columns));
    }

    /** In long data, averages a subject's rows at one occasion instead of refusing them. */
    public Cohort averageDuplicates() {
        return with(next -> next.averagesDuplicates = true);
    }

    /** Also keeps moments for each pattern of missing responses, which {@code Mmrm} and {@code Missing.EM} use. */
    public Cohort keepIncomplete() {
        return with(next -> next.keepsIncomplete = true);
    }

    private Cohort with(Consumer<Roles.Builder> change) {
        return new Cohort(data, roles.with(change));
    }

    /** Checks the schema and reads the data once. This cohort remembers the answer. */
    @Override
    public synchronized Moments moments() {
        if (moments == null) {
            moments = Scan.moments(new Plan(data, roles));
        }
        return moments;
    }

    @Internal
    @Override
    public <S extends Serializable> S read(String purpose, Pass<S> pass) {
        return Scan.pass(new Plan(data, roles), moments().layout(), purpose, pass);
    }

    /** Scores each subject with a model of some of this cohort's responses. */
    @Internal
    public Dataset<Row> score(FittedModel model, boolean forCsv) {
        Layout scanned = moments().layout();
        return Scores.of(
                new Plan(data, roles),
                scanned,
                model.layout().responses().stream()
                        .mapToInt(scanned.variables()::indexOf)
                        .toArray(),
                model,
                forCsv);
    }

    @Internal
    public Roles roles() {
        return roles;
    }
}
