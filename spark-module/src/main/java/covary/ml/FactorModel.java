package covary.ml;

import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** What {@link FactorEstimator} fits. */
public final class FactorModel extends ComponentModel<FactorModel> {
    private static final long serialVersionUID = 1L;

    public FactorModel() {
        this(Identifiable.randomUID("factor"));
    }

    public FactorModel(String uid) {
        super(uid);
    }

    public static MLReader<FactorModel> read() {
        return reader();
    }

    public static FactorModel load(String path) {
        return read().load(path);
    }
}
