package covary.linear.internal;

import covary.numeric.Matrix;

/** Estimates and their standard errors, entry by entry. */
public record Estimates(Matrix values, Matrix errors) {}
