package covary.result.internal;

import java.util.function.Consumer;

/** The base of a procedure whose options are immutable: each {@code with…} method changes a copy. */
public abstract class Options<T extends Options<T>> implements Cloneable {
    @SuppressWarnings("unchecked")
    protected final T with(Consumer<? super T> change) {
        try {
            T copy = (T) super.clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
