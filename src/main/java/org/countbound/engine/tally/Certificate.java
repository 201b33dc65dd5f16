package org.countbound.engine.tally;

import org.countbound.engine.Algorithm;
import org.countbound.engine.core.Interval;

/** Bounds within epsilon, and the algorithm that gave them. */
public record Certificate(Interval bounds, Algorithm method) {}
