/** Internal: what a method is, and the one race in which methods take turns. */
@NullMarked
package org.countbound.engine.race;

import org.jspecify.annotations.NullMarked;
