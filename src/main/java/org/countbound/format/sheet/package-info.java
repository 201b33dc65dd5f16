/** Internal: what rows of cells mean, whether they come from CSV or from a data frame. */
@NullMarked
package org.countbound.format.sheet;

import org.jspecify.annotations.NullMarked;
