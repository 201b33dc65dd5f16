package org.countbound.engine;

import java.util.ArrayList;
import java.util.List;
import org.countbound.engine.MethodRace.Runner;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.tables.EntropyBounds;
import org.countbound.engine.tables.LatticeInversion;
import org.countbound.engine.tables.RemainderCounts;
import org.countbound.engine.tables.TableMargins;

/** Runs the algorithm that was named on a table with three or more rows, until the goal is met. */
record TableLineup(TableMargins margins, Goal goal, Budget budget) {
  /** An exact count this cheap is worth more than a slightly faster estimate. */
  @Tuned private static final double EXACT_HEAD_START = 1e6;

  /** Either the exact count ends soon, or its states grow without end. */
  @Tuned private static final double EXACT_PACE = 0.15;

  @Tuned private static final double MODEST_EXACT_BYTES = 64 << 20;

  /** Returns the algorithm that gave the answer. */
  Algorithm run(Algorithm algorithm) {
    return switch (algorithm) {
      case AUTO -> auto();
      case EXACT -> {
        requireNarrow();
        new RemainderCounts(margins, goal, budget).finish(goal);
        yield algorithm;
      }
      case FOURIER -> {
        requireNarrow();
        new LatticeInversion(margins, goal, budget).finish(goal);
        yield algorithm;
      }
      case SWEEP, FPTAS, STRONG_FPTAS ->
          throw CountStopped.declined(
              algorithm + " takes only tables with two rows or two columns");
    };
  }

  private Algorithm auto() {
    List<Runner> runners = new ArrayList<>();
    runners.add(
        new Runner(Algorithm.EXACT, 0, this::exactly)
            .atPace(EXACT_PACE)
            .allowing(2 * MODEST_EXACT_BYTES));
    runners.add(
        new Runner(Algorithm.FOURIER, EXACT_HEAD_START / EXACT_PACE, () -> this::boundRoughly));
    if (goal.epsilon() > 0) {
      runners.add(
          new Runner(
              Algorithm.FOURIER,
              EXACT_HEAD_START / EXACT_PACE,
              () -> new LatticeInversion(margins, goal, budget)));
    }
    MethodRace race = new MethodRace(runners, budget);
    try {
      race.finish(goal);
    } catch (CountStopped stop) {
      stop.throwUnlessDeclined();
      requireNarrow();
      throw CountStopped.pastAnyHeap(
          "the margins are too large to count exactly, or in floating point at this epsilon");
    }
    return race.method();
  }

  /** No method takes wider margins, so no other algorithm or limit is worth advising. */
  private void requireNarrow() {
    if (!margins.isNarrow()) {
      throw CountStopped.outOfRange(
          "the margins of a table with three or more rows must total less than 2^62, about 4.6e18");
    }
  }

  /**
   * Where the inversion can finish, the exact count must not end the row by running out of memory.
   */
  private Attempt exactly() {
    RemainderCounts counts = new RemainderCounts(margins, goal, budget);
    return goal.epsilon() > 0 && margins.rows().size() <= LatticeInversion.MOST_ROWS
        ? counts.decliningPast(MODEST_EXACT_BYTES)
        : counts;
  }

  /** Leaves useful bounds in case the count runs into a limit. */
  private void boundRoughly() {
    EntropyBounds.offer(margins, goal, budget);
    if (!goal.isMet()) {
      throw CountStopped.declined("the bounds from entropy are too wide");
    }
  }
}
