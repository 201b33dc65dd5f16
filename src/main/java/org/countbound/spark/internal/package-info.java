/**
 * Internal: all that rests on parts of Spark which are no public API, and may break with a new one.
 */
@NullMarked
package org.countbound.spark.internal;

import org.jspecify.annotations.NullMarked;
