package covary.linear;

import covary.linear.internal.Design;
import covary.linear.internal.Estimates;
import covary.linear.internal.LinearModel;
import covary.linear.internal.Polynomials;
import covary.linear.internal.Profiles;
import covary.linear.internal.WithinDesign;
import covary.moments.Factor;
import covary.numeric.Matrix;
import covary.result.Result;
import covary.result.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Each cell's polynomial growth curve in each within-subject factor, averaged over the other such factors. */
final class Growth {
    private Growth() {}

    /** {@code estimate} multiplies the orthonormal polynomial of a degree, and {@code power_estimate} that power of time. */
    static Table.Builder table(LinearModel model, WithinDesign within, int mostDegree, Result.Builder result) {
        Table.Builder table = Table.named("growth", "Growth curves")
                .detail()
                .text("factor", "response", "group")
                .integers("degree")
                .numbers("estimate", "se", "power_estimate", "power_se");
        Map<String, double[]> cells = Profiles.cellRows(model, result);
        List<String> groups = List.copyOf(cells.keySet());
        int measures = within.measures().size();
        for (int f = 0; f < within.factors().size() && !cells.isEmpty(); f++) {
            Factor factor = within.factors().get(f);
            Polynomials polynomials = Polynomials.on(factor.times(), Math.min(mostDegree, factor.size() - 1));
            Matrix l = Matrix.ofRows(cells.values().toArray(double[][]::new));
            Matrix orthonormal = levelMeans(within, f).times(polynomials.values());
            Estimates trends = model.estimate(l, within.forMeasures(orthonormal));
            Estimates powers = model.estimate(
                    l, within.forMeasures(orthonormal.times(polynomials.powers().transpose())));
            for (int g = 0; g < groups.size(); g++) {
                for (int j = 0; j < trends.values().columns(); j++) {
                    table.row(
                            factor.name(),
                            within.measures().get(j % measures),
                            groups.get(g),
                            j / measures,
                            trends.values().get(g, j),
                            trends.errors().get(g, j),
                            powers.values().get(g, j),
                            powers.errors().get(g, j));
                }
            }
        }
        return table;
    }

    private static Matrix levelMeans(WithinDesign within, int factor) {
        return Matrix.ofRows(IntStream.range(0, within.factors().get(factor).size())
                        .mapToObj(level -> within.meanAt(
                                IntStream.range(0, within.factors().size())
                                        .map(f -> f == factor ? level : Design.AVERAGE)
                                        .toArray()))
                        .toArray(double[][]::new))
                .transpose();
    }
}
