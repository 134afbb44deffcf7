package covary.spark.internal;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lazy views of the iterators that Spark hands to a task. */
public final class Iterators {
    private Iterators() {}

    /** Stay with {@code map} and {@code filter}: the iterator of a stream buffers whatever {@code flatMap} gives. */
    public static <T> Stream<T> stream(Iterator<T> items) {
        return java.util.stream.StreamSupport.stream(
                Spliterators.spliteratorUnknownSize(items, java.util.Spliterator.ORDERED), false);
    }

    static <T, U> Iterator<U> flatMap(Iterator<T> outer, Function<T, Iterator<U>> expand) {
        return new Iterator<>() {
            private Iterator<U> inner = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!inner.hasNext() && outer.hasNext()) {
                    inner = expand.apply(outer.next());
                }
                return inner.hasNext();
            }

            @Override
            public U next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return inner.next();
            }
        };
    }
}
