package covary;

import java.lang.annotation.Documented;

/**
 * Public only because another of Covary's packages needs it. Like everything in a package named {@code internal}, it
 * may change in any release.
 */
@Documented
public @interface Internal {}
