package covary.ml;

import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** What {@link PcaEstimator} fits. */
public final class PcaModel extends ComponentModel<PcaModel> {
    private static final long serialVersionUID = 1L;

    public PcaModel() {
        this(Identifiable.randomUID("pca"));
    }

    public PcaModel(String uid) {
        super(uid);
    }

    public static MLReader<PcaModel> read() {
        return reader();
    }

    public static PcaModel load(String path) {
        return read().load(path);
    }
}
