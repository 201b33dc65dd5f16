/** Internal: the list of all methods. */
@NullMarked
package org.countbound.engine.catalogue;

import org.jspecify.annotations.NullMarked;
