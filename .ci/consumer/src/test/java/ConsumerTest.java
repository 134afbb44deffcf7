import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import covary.covariance.Pca;
import covary.moments.Moments;
import covary.numeric.Matrix;
import covary.report.Html;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsumerTest {
    @Test
    void theJarWorksOnItsOwn() {
        Pca.Fit fit = Pca.withDefaults().fit(Moments.ofCovariance(List.of("a", "b"), 10, Matrix.parse("2,1;1,2")));
        assertArrayEquals(new double[] {3, 1}, fit.eigenvalues(), 1e-14);
        assertTrue(Html.of(fit).contains("echarts.init"));
    }

    @Test
    void sourcesAndJavadocAreAttached() {
        assertNotNull(Pca.class.getResource("Pca.java"));
        assertNotNull(Pca.class.getResource("Pca.html"));
    }
}
