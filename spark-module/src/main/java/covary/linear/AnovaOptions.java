package covary.linear;

import covary.linear.internal.FollowUps;
import covary.linear.internal.LinearModel;
import covary.linear.internal.WithinDesign;
import covary.result.Result;
import covary.result.internal.Words;
import java.util.List;
import java.util.function.Consumer;

/** The options that {@link Manova} and {@link RepeatedMeasures} share. */
public abstract class AnovaOptions<T extends AnovaOptions<T>> extends ModelOptions<T> {
    SumOfSquares type = SumOfSquares.TYPE_3;
    List<String> compared = List.of();
    List<String> by = List.of();
    Adjustment adjustment = Adjustment.HOLM;

    AnovaOptions() {}

    /** Type 3 by default. */
    public final T withType(SumOfSquares value) {
        return change(next -> next.type = value);
    }

    /** Adds marginal means and all pairwise comparisons of each of these factors, between or within subjects. */
    public final T withCompare(String... factors) {
        return change(next -> next.compared = List.of(factors));
    }

    /** Makes the comparisons within each combination of these factors' levels, each as a family of its own. */
    public final T withBy(String... factors) {
        return change(next -> next.by = List.of(factors));
    }

    /** Holm's by default. */
    public final T withAdjust(Adjustment value) {
        return change(next -> next.adjustment = value);
    }

    private T change(Consumer<AnovaOptions<T>> change) {
        return with(change);
    }

    final String typeName() {
        return Words.label(type).replace('-', ' ');
    }

    final void addFollowUps(LinearModel model, WithinDesign within, Result.Builder result) {
        Words.require(
                by.isEmpty() || !compared.isEmpty(), () -> "--by needs a factor to compare. Add --compare FACTOR.");
        FollowUps followUps = new FollowUps(model, within, adjustment, 1 - confidence);
        compared.forEach(factor -> followUps.compare(factor, by));
        followUps.addTo(result);
        noteCentres(model, result);
    }
}
