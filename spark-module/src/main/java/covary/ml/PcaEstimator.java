package covary.ml;

import covary.covariance.Components;
import covary.covariance.Pca;
import covary.moments.Moments;
import java.util.function.Function;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** {@link covary.covariance.Pca} as a stage. With {@code labelCol}, the covariance is pooled within its groups. */
public final class PcaEstimator extends ComponentEstimator<PcaEstimator, PcaModel> {
    private static final long serialVersionUID = 1L;

    public PcaEstimator() {
        this(Identifiable.randomUID("pca"));
    }

    public PcaEstimator(String uid) {
        super(uid);
        setDefault(standardization(), false);
    }

    public static MLReader<PcaEstimator> read() {
        return new DefaultParamsReader<>();
    }

    public static PcaEstimator load(String path) {
        return read().load(path);
    }

    public BooleanParam standardization() {
        return new BooleanParam(uid(), "standardization", "use correlations instead of covariances");
    }

    public PcaEstimator setStandardization(boolean value) {
        return with(standardization(), value);
    }

    @Override
    Function<Moments, Components> solver() {
        return withK(Pca.withDefaults(), Pca::withComponents)
                .withMissing(missingChoice())
                .withScale((Boolean) getOrDefault(standardization()))
                .withPooled(!getOrDefault(labelCol()).isEmpty())::fit;
    }

    @Override
    PcaModel newModel() {
        return new PcaModel(uid());
    }
}
