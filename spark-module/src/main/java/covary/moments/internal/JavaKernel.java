package covary.moments.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import covary.numeric.internal.Vec;
import java.lang.management.ManagementFactory;

/**
 * Four rows at a time into two rows of the triangle. Every array in the inner loop is indexed from 0 by the same
 * counter, which is what the JIT needs to vectorise it.
 */
final class JavaKernel implements Kernel {
    /** Without the instruction, {@code Math.fma} falls back on BigDecimal. */
    private static final boolean FUSED = hasFusedMultiplyAdd();

    private static boolean hasFusedMultiplyAdd() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError notHotSpot) {
            return false;
        }
    }

    static double multiplyAdd(double a, double b, double sum) {
        return FUSED ? Math.fma(a, b, sum) : a * b + sum;
    }

    @Override
    public void addCrossProducts(double[][] rows, int count, double[][] lower) {
        int r = 0;
        for (; r + 4 <= count; r += 4) {
            addFour(rows[r], rows[r + 1], rows[r + 2], rows[r + 3], lower);
        }
        for (; r < count; r++) {
            for (int i = 0; i < lower.length; i++) {
                Vec.add(lower[i], rows[r][i], rows[r]);
            }
        }
    }

    private static void addFour(double[] a, double[] b, double[] c, double[] d, double[][] lower) {
        for (int i = 0; i < lower.length; i++) {
            double[] out = lower[i];
            double ai = a[i];
            double bi = b[i];
            double ci = c[i];
            double di = d[i];
            for (int j = 0; j < out.length; j++) {
                out[j] = multiplyAdd(
                        ai, a[j], multiplyAdd(bi, b[j], multiplyAdd(ci, c[j], multiplyAdd(di, d[j], out[j]))));
            }
        }
    }
}
