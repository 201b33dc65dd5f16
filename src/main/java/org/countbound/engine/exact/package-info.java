/** Internal: the methods that count exactly. */
@NullMarked
package org.countbound.engine.exact;

import org.jspecify.annotations.NullMarked;
