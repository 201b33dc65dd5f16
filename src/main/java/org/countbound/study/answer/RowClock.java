package org.countbound.study.answer;

import org.countbound.engine.Count;
import org.countbound.engine.Counting;
import org.countbound.engine.Options;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.KeptWork;
import org.countbound.engine.core.Remedies;
import org.countbound.engine.race.Trace;
import org.countbound.problem.Instance;
import org.jspecify.annotations.Nullable;

/**
 * The limits of one row. Every count and every long step of the row shares its one timeout.
 *
 * @param kept what rows of the same record share; null for a row that must do all its own work
 */
record RowClock(
    Options options,
    long startNanos,
    Remedies remedies,
    @Nullable KeptWork kept,
    @Nullable Trace trace) {
  Count count(Instance instance, double epsilon) {
    return Counting.count(
        instance,
        options.withEpsilon(epsilon),
        startNanos,
        remedies,
        kept,
        Catalogue.ALL.tracedBy(trace));
  }

  Budget budget() {
    return Counting.budget(options, startNanos);
  }

  /** For counting another instance. */
  RowClock with(Options other) {
    return new RowClock(other, startNanos, remedies, null, null);
  }

  RowClock restarted() {
    return new RowClock(options, System.nanoTime(), remedies, kept, null);
  }
}
