package covary;

/** Something that the user can mend. The message names the thing, the value found and the way out. */
public final class CovaryException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    @Internal
    public CovaryException(String message) {
        super(message);
    }

    @Internal
    public CovaryException(String message, Throwable cause) {
        super(message, cause);
    }
}
