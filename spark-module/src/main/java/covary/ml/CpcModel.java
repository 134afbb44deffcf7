package covary.ml;

import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** What {@link CpcEstimator} fits. */
public final class CpcModel extends ComponentModel<CpcModel> {
    private static final long serialVersionUID = 1L;

    public CpcModel() {
        this(Identifiable.randomUID("cpc"));
    }

    public CpcModel(String uid) {
        super(uid);
    }

    public static MLReader<CpcModel> read() {
        return reader();
    }

    public static CpcModel load(String path) {
        return read().load(path);
    }
}
