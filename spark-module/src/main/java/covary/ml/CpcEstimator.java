package covary.ml;

import covary.covariance.CommonComponents;
import covary.covariance.Components;
import covary.moments.Moments;
import java.util.function.Function;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** {@link covary.covariance.CommonComponents} as a stage, for the groups in {@code labelCol} ("label" by default). */
public final class CpcEstimator extends ComponentEstimator<CpcEstimator, CpcModel> {
    private static final long serialVersionUID = 1L;

    public CpcEstimator() {
        this(Identifiable.randomUID("cpc"));
    }

    public CpcEstimator(String uid) {
        super(uid);
        setDefault(labelCol(), "label");
    }

    public static MLReader<CpcEstimator> read() {
        return new DefaultParamsReader<>();
    }

    public static CpcEstimator load(String path) {
        return read().load(path);
    }

    @Override
    Function<Moments, Components> solver() {
        return withK(CommonComponents.withDefaults(), CommonComponents::withComponents)
                .withMissing(missingChoice())::fit;
    }

    @Override
    CpcModel newModel() {
        return new CpcModel(uid());
    }
}
