package covary.moments.internal;

import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.logging.Level;
import java.util.logging.Logger;

/** {@code dsyrk} from the system's BLAS. netlib's Java fallback is never used: it is slower than {@link JavaKernel}. */
final class NativeKernel implements Kernel {
    /** Below this many rows the call and the copies cost more than they save. */
    private static final int SMALLEST_BLOCK = 16;

    private static final boolean AVAILABLE = load();

    private final Kernel small = new JavaKernel();

    private double[] product = new double[0];

    private static boolean load() {
        // netlib warns about each implementation that it cannot load, which is no news to our users.
        Logger logger = Logger.getLogger("dev.ludovic.netlib");
        Level level = logger.getLevel();
        logger.setLevel(Level.OFF);
        try {
            return NativeBLAS.getInstance() != null;
        } catch (RuntimeException | LinkageError absent) {
            return false;
        } finally {
            logger.setLevel(level);
        }
    }

    static boolean isAvailable() {
        return AVAILABLE;
    }

    @Override
    public void addCrossProducts(double[] block, int rows, double[][] lower) {
        int width = lower.length;
        if (rows < SMALLEST_BLOCK || width == 0) {
            small.addCrossProducts(block, rows, lower);
            return;
        }
        if (product.length < width * width) {
            product = new double[width * width];
        }
        // To column-major BLAS our lower triangle is the upper.
        NativeBLAS.getInstance().dsyrk("U", "T", width, rows, 1, block, rows, 0, product, width);
        for (int i = 0; i < width; i++) {
            double[] out = lower[i];
            for (int j = 0; j <= i; j++) {
                out[j] += product[i * width + j];
            }
        }
    }
}
