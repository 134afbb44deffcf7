package covary.internal.mixed;

import covary.internal.algebra.Cholesky;
import covary.internal.algebra.Eigen;
import covary.internal.arrays.Vec;
import covary.numeric.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The covariance parameters that maximise a likelihood, and the inference that follows. The search is Fisher scoring on
 * the analytic gradient, and turns to Newton's method where scoring is slow, as at a boundary.
 */
public final class MixedFit {
    private static final int SCORING_ITERATIONS = 25;
    private static final int MOST_ITERATIONS = 100;
    /** The fall in deviance that a full step still promises at convergence. */
    private static final double DECREMENT = 1e-13;
    /** The same, where rounding stops the progress first, as with very highly correlated visits. */
    private static final double ROUNDED_DECREMENT = 1e-7;

    private final Likelihood likelihood;
    private final Grouped family;
    private double[] parameters;
    private Likelihood.Point point;
    private double lastDecrement = Double.POSITIVE_INFINITY;
    private int iterations;
    private boolean converged;
    private final Optional<Curvatures.Observed> curvature;

    public MixedFit(Likelihood likelihood, Grouped family) {
        this(likelihood, family, family.start(likelihood.variances()), true);
    }

    /** The mean parameters for much the same subjects, from this fit's covariance. Refuses if they do not converge. */
    public double[] refitted(Likelihood other) {
        MixedFit again = new MixedFit(other, family, parameters, false);
        MixedChecks.requireSameModel(again.converged
                && other.estimability().rank() == likelihood.estimability().rank());
        return again.point.beta();
    }

    private MixedFit(Likelihood likelihood, Grouped family, double[] start, boolean withCurvature) {
        this.likelihood = likelihood;
        this.family = family;
        parameters = start;
        point = likelihood.at(family.at(parameters)).orElseThrow(MixedChecks::noStart);
        if (!iterate(false, SCORING_ITERATIONS)) {
            iterate(true, MOST_ITERATIONS);
        }
        curvature = converged && withCurvature
                ? Optional.of(curvature()).filter(found -> !found.factor().isSingular())
                : Optional.empty();
    }

    /** Steps until the iterations reach a number, or no step helps. Says whether it converged. */
    private boolean iterate(boolean newton, int until) {
        while (iterations < until && improve(newton)) {
            iterations++;
        }
        return converged;
    }

    /** By the chain rule, tr(slope × ∂Σ/∂θ) for each parameter. */
    private double[] gradient() {
        return family.derivatives(parameters).stream()
                .mapToDouble(d -> point.slopes().get(d.group()).dot(d.matrix()))
                .toArray();
    }

    Curvatures curvatures() {
        return new Curvatures(likelihood, point, family.derivatives(parameters));
    }

    /** Takes the step θ − (H + λ diag H)⁻¹g, raising Marquardt's λ until the deviance falls. Returns false at convergence, or if no step helps. */
    private boolean improve(boolean newton) {
        double[] gradient = gradient();
        Matrix second = newton ? curvature().hessian() : curvatures().expected();
        Cholesky undamped = Cholesky.of(second);
        double decrement = undamped.isSingular() ? Double.POSITIVE_INFINITY : undamped.quadratic(gradient);
        converged =
                decrement <= DECREMENT || (newton && decrement <= ROUNDED_DECREMENT && decrement > lastDecrement / 2);
        lastDecrement = newton ? decrement : Double.POSITIVE_INFINITY;
        Matrix ridge = Matrix.ofDiagonal(Vec.map(second.diagonal(), Math::abs));
        for (double damping = 0; !converged && damping < 1e12; damping = Math.max(1e-3, 4 * damping)) {
            Cholesky factor = Cholesky.of(second.plus(damping, ridge));
            double[] next = Vec.minus(parameters, factor.solve(gradient));
            Optional<Likelihood.Point> there = likelihood.at(family.at(next)).filter(this::isNoWorse);
            if (there.isPresent()) {
                parameters = next;
                point = there.get();
                return true;
            }
            // So near the maximum, only rounding can have spoilt the full step.
            converged = decrement <= ROUNDED_DECREMENT;
        }
        return false;
    }

    /** The deviance of a large cohort carries more rounding than the last steps gain. */
    private boolean isNoWorse(Likelihood.Point there) {
        return there.deviance()
                <= point.deviance() + 1e-13 * likelihood.observations() + 1e-14 * Math.abs(point.deviance());
    }

    /** Where the family is not linear, the Hessian gains tr(slope × ∂²Σ), taken by central differences of its derivatives. */
    private Curvatures.Observed curvature() {
        int size = parameters.length / family.groups();
        double[] steps = family.differences(parameters, point.sigmas());
        double[][] bends = new double[steps.length][steps.length];
        for (int j = 0; j < steps.length && !(family.family() instanceof Covariance.Banded); j++) {
            List<Matrix> seconds = family.secondDerivatives(parameters, j, steps[j]);
            for (int k = 0; k < size; k++) {
                bends[j][j - j % size + k] = point.slopes().get(j / size).dot(seconds.get(k));
            }
        }
        return curvatures().observed(Matrix.ofRows(bends));
    }

    /** Absent if the likelihood is flat in some parameter. */
    Optional<Curvatures.Observed> observedCurvature() {
        return curvature;
    }

    public Grouped family() {
        return family;
    }

    public Likelihood likelihood() {
        return likelihood;
    }

    /** Those of the covariance; under ML, with the means' too. */
    public int parameterCount() {
        return parameters.length
                + (likelihood.restricted ? 0 : likelihood.estimability().rank());
    }

    public double aic() {
        return deviance() + 2 * parameterCount();
    }

    public double bic(double subjects) {
        return deviance() + parameterCount() * Math.log(subjects);
    }

    public double[] parameters() {
        return parameters.clone();
    }

    public Likelihood.Point point() {
        return point;
    }

    /** NaN if the fit did not converge. */
    public double deviance() {
        return converged ? point.deviance() : Double.NaN;
    }

    public int iterations() {
        return iterations;
    }

    public boolean converged() {
        return converged;
    }

    /** Whether the likelihood is curved in every parameter, without which there are no degrees of freedom. */
    public boolean isRegular() {
        return curvature.isPresent();
    }

    /** Satterthwaite's degrees of freedom of l′β: twice its squared variance over the variance of that variance. */
    public double df(double[] l) {
        return curvature
                .map(found -> Math.pow(Vec.dot(l, point.phi().times(l)), 2)
                        / found.factor()
                                .quadratic(found.phiSlopes().stream()
                                        .mapToDouble(slope -> Vec.dot(l, slope.times(l)))
                                        .toArray()))
                .orElse(Double.NaN);
    }

    /** Fai and Cornelius's (1996) denominator for several rows, which are first made uncorrelated. */
    public double df(Matrix l) {
        Matrix rows = Eigen.of(point.phi().congruent(l.transpose()))
                .vectors()
                .transpose()
                .times(l);
        double[] each = Vec.of(rows.rows(), k -> df(rows.row(k)));
        double least = Arrays.stream(each).min().orElseThrow();
        return least <= 2 ? least : 2 + each.length / Vec.sum(Vec.map(each, df -> 1 / (df - 2)));
    }
}
