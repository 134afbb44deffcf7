package covary.ml;

import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** What {@link KroneckerEstimator} fits. */
public final class KroneckerModel extends ComponentModel<KroneckerModel> {
    private static final long serialVersionUID = 1L;

    public KroneckerModel() {
        this(Identifiable.randomUID("kronecker"));
    }

    public KroneckerModel(String uid) {
        super(uid);
    }

    public static MLReader<KroneckerModel> read() {
        return reader();
    }

    public static KroneckerModel load(String path) {
        return read().load(path);
    }
}
