package covary.moments;

import covary.Internal;
import covary.moments.internal.Limits;
import covary.moments.internal.Losses;
import covary.moments.internal.Published;
import covary.moments.internal.Reshape;
import covary.moments.internal.Sample;
import covary.moments.internal.Stratum;
import covary.moments.internal.Sums;
import covary.numeric.Matrix;
import covary.numeric.internal.Vec;
import covary.result.internal.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that the analyses need from a cohort: for each cell of the between-subject factors, a count, a mean and a centred
 * cross-product matrix of the covariates and responses. Immutable.
 *
 * <p>Java serialization is for moving moments between Spark's processes. To keep them, use {@code MomentStore}.
 */
public final class Moments implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Layout layout;
    private final Map<Stratum, Sums> strata;
    private final Losses losses;
    private final boolean keepsIncomplete;
    private final boolean hasMeans;

    @Internal
    public Moments(Layout layout, Map<Stratum, Sums> strata, Losses losses, boolean keepsIncomplete, boolean hasMeans) {
        this.layout = layout;
        this.strata = strata;
        this.losses = losses;
        this.keepsIncomplete = keepsIncomplete;
        this.hasMeans = hasMeans;
    }

    /** Moments of one group from a published covariance (divisor n − 1) or correlation matrix, without means. */
    public static Moments ofCovariance(List<String> variables, double n, Matrix covariance) {
        return Published.moments(variables, n, null, covariance);
    }

    /** Moments of one group from its published means and covariance matrix (divisor n − 1). */
    public static Moments ofCovariance(List<String> variables, double n, double[] means, Matrix covariance) {
        return Published.moments(variables, n, means.clone(), covariance);
    }

    public Layout layout() {
        return layout;
    }

    /** The subjects who have every value; with weights, the sum of their weights. */
    public double subjects() {
        return weightOf(Stratum::isComplete);
    }

    /** The subjects who lack a value, whether or not their other values were kept. */
    public double subjectsDropped() {
        return losses.subjects() + weightOf(stratum -> !stratum.isComplete());
    }

    private double weightOf(Predicate<Stratum> wanted) {
        return strata.entrySet().stream()
                .filter(entry -> wanted.test(entry.getKey()))
                .mapToDouble(entry -> entry.getValue().weight())
                .sum();
    }

    /** The combinations of between-subject levels that have complete subjects, in natural order. */
    public List<List<String>> cells() {
        return List.copyOf(completeCells().keySet());
    }

    /** The moments of one cell alone. */
    public Moments cell(String... levels) {
        Map<Stratum, Sums> kept = new LinkedHashMap<>(strata);
        kept.keySet().removeIf(stratum -> !stratum.cell().equals(List.of(levels)));
        Words.require(
                !kept.isEmpty(),
                () -> "No subject is in the cell " + List.of(levels) + ". The cells are "
                        + Words.list(cells().stream().map(Object::toString).toList()) + ".");
        return new Moments(layout, kept, Losses.NONE, keepsIncomplete, hasMeans);
    }

    /** The means of the responses over all complete subjects. */
    public double[] mean() {
        return Vec.select(requireMeans("The mean").total().mean(), layout.responseIndices());
    }

    /** The covariance matrix of the responses about their overall mean, with divisor n − 1. */
    public Matrix covariance() {
        return pool().pooledCovariance();
    }

    /** The covariance matrix of the responses about their cell means, with divisor n − cells. */
    public Matrix pooledCovariance() {
        Collection<Sums> cells = requireSubjects().completeCells().values();
        Words.require(
                subjects() > cells.size(),
                () -> "A covariance matrix needs more subjects than cells, and there are "
                        + Words.count(subjects(), "subject") + " in " + Words.count(cells.size(), "cell") + ".");
        return Sums.within(cells)
                .select(layout.responseIndices(), layout.responseIndices())
                .times(1 / (subjects() - cells.size()));
    }

    /** These subjects and others together. The two must have the same layout and no subject in common. */
    public Moments plus(Moments other) {
        layout.requireSame(other.layout, "the first", "the second");
        if (keepsIncomplete != other.keepsIncomplete) {
            return completeCases().plus(other.completeCases());
        }
        Map<Stratum, Sums> both = new LinkedHashMap<>(strata);
        other.strata.forEach((stratum, sums) -> both.merge(stratum, sums, Sums::plus));
        boolean means = hasMeans && other.hasMeans;
        Words.require(
                means || both.size() == strata.size() + other.strata.size(),
                () -> Published.noMeans("Adding subjects to a group"));
        Limits.checkCells(both.size(), layout);
        if (keepsIncomplete) {
            Limits.checkPatterns((int) both.keySet().stream()
                    .filter(s -> !s.isComplete())
                    .map(Stratum::missing)
                    .distinct()
                    .count());
        }
        return new Moments(layout, both, losses.plus(other.losses), keepsIncomplete, means);
    }

    /** Keeps these between-subject factors, in this order, and pools the subjects over the others. */
    public Moments pool(String... between) {
        List<String> kept = List.of(between);
        Words.requireDistinct(kept, "the between-subject factors");
        int[] factors = kept.stream()
                .mapToInt(name -> Words.indexOf(layout.between(), name, "between-subject factor", "these statistics"))
                .toArray();
        Moments pooled = regroup(kept, cell -> Words.select(cell, factors));
        Words.require(hasMeans || pooled.strata.size() == strata.size(), () -> Published.noMeans("Pooling groups"));
        return pooled;
    }

    /** Names these subjects as one level of a new factor, as when published groups are to be added together. */
    public Moments asGroup(String factor, String level) {
        Words.requireDistinct(Words.concat(layout.between(), List.of(factor)), "the between-subject factors");
        return regroup(Words.concat(layout.between(), List.of(factor)), cell -> Words.concat(cell, List.of(level)));
    }

    @Internal
    public Moments regroup(List<String> between, UnaryOperator<List<String>> newCell) {
        Map<Stratum, Sums> regrouped = new LinkedHashMap<>();
        strata().forEach((stratum, sums) ->
                regrouped.merge(new Stratum(newCell.apply(stratum.cell()), stratum.missing()), sums, Sums::plus));
        return new Moments(layout.withBetween(between), regrouped, losses, keepsIncomplete, hasMeans);
    }

    /**
     * Keeps these measures, at every occasion. Naming single responses instead, such as {@code albumin@6}, gives plain
     * variables with no within-subject factor.
     */
    public Moments responses(String... names) {
        return Reshape.responses(this, List.of(names));
    }

    /** Keeps these covariates, or none. */
    public Moments covariates(String... names) {
        return Reshape.covariates(this, List.of(names));
    }

    /** The same moments without what was kept of incomplete subjects. */
    @Internal
    public Moments completeCases() {
        return Reshape.to(this, layout, false);
    }

    /** Every cell and pattern, in natural order. */
    @Internal
    public Map<Stratum, Sums> strata() {
        Map<Stratum, Sums> ordered = new LinkedHashMap<>();
        strata.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Stratum::compare))
                .forEach(entry -> ordered.put(entry.getKey(), entry.getValue()));
        return ordered;
    }

    @Internal
    public Map<List<String>, Sums> completeCells() {
        Map<List<String>, Sums> cells = new LinkedHashMap<>();
        strata().forEach((stratum, sums) -> {
            if (stratum.isComplete()) {
                cells.put(stratum.cell(), sums);
            }
        });
        return cells;
    }

    @Internal
    public Sums total() {
        return Sums.total(requireSubjects().completeCells().values());
    }

    @Internal
    public Losses losses() {
        return losses;
    }

    @Internal
    public boolean keepsIncomplete() {
        return keepsIncomplete;
    }

    @Internal
    public boolean hasMeans() {
        return hasMeans;
    }

    @Internal
    public Moments requireMeans(String purpose) {
        Words.require(hasMeans, () -> Published.noMeans(purpose));
        return this;
    }

    @Internal
    public Moments requireSubjects() {
        Words.require(subjects() > 0, () -> Sample.noSubjects(this));
        return this;
    }

    /** Equal to the bit. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Moments that
                && layout.equals(that.layout)
                && losses.equals(that.losses)
                && keepsIncomplete == that.keepsIncomplete
                && hasMeans == that.hasMeans
                && strata.keySet().equals(that.strata.keySet())
                && Arrays.deepEquals(numbers(), that.numbers());
    }

    private Object[] numbers() {
        return strata().values().stream()
                .map(sums -> new Object[] {sums.weight(), sums.origin(), sums.offset(), sums.lower()})
                .toArray();
    }

    @Override
    public int hashCode() {
        return Objects.hash(layout, losses, strata.keySet());
    }

    @Override
    public String toString() {
        return "Moments of " + Words.count(subjects(), "subject") + " in " + Words.count(cells().size(), "cell") + ": "
                + layout;
    }
}
