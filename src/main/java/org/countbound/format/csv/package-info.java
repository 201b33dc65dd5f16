/** Internal: CSV, cut into rows of cells. */
@NullMarked
package org.countbound.format.csv;

import org.jspecify.annotations.NullMarked;
