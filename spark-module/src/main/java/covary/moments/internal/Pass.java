package covary.moments.internal;

import java.io.Serializable;

/** A further read of the subjects. Each partition fills a state, and the states are merged in a fixed order. */
public interface Pass<S extends Serializable> extends Serializable {
    S start();

    void add(S state, Subject subject);

    /** May change and return {@code first}. */
    S merge(S first, S second);

    /** Runs once a partition is read, before its state is sent on. */
    default S finish(S state) {
        return state;
    }
}
