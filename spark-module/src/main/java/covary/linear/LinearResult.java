package covary.linear;

import covary.linear.internal.MultivariateTests;
import covary.numeric.Matrix;
import covary.result.FTest;
import covary.result.Result;
import java.util.List;

/** The result of an analysis made of linear hypotheses, with each term's tests and matrices there to inspect. */
public final class LinearResult extends Result {
    private final MultivariateTests tests;

    LinearResult(Result.Builder result, MultivariateTests tests) {
        super(result);
        this.tests = tests;
    }

    public List<String> terms() {
        return tests.terms();
    }

    public FTest test(String term, Criterion criterion) {
        return tests.test(term, criterion);
    }

    /** The term's hypothesis sums of squares and cross-products, H. */
    public Matrix hypothesis(String term) {
        return tests.hypothesis(term);
    }

    /** The error matrix E against which the term is tested. */
    public Matrix error(String term) {
        return tests.error(term);
    }

    /** The non-zero roots of E⁻¹H, largest first; none if E is singular. */
    public double[] roots(String term) {
        return tests.roots(term);
    }
}
