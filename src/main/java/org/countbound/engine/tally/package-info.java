/** Internal: from each kind of instance to the subjects that methods race on, and back. */
@NullMarked
package org.countbound.engine.tally;

import org.jspecify.annotations.NullMarked;
