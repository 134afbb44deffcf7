/** Decodes a local Parquet file into Spark's column vectors, a page at a time and in reused arrays. Spark's own way holds a
 * whole row group and copies it several times, which takes longer than decoding it. May use Spark and Parquet. */
@NullMarked
package covary.internal.parquet;

import org.jspecify.annotations.NullMarked;
