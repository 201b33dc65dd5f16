package org.countbound.engine.tally;

import java.math.BigInteger;
import org.countbound.engine.Algorithm;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Interval;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.race.Arena;
import org.countbound.engine.race.Lineup;
import org.countbound.engine.race.Race;
import org.countbound.engine.tables.TableMargins;
import org.countbound.problem.Contingency;

/** The count of tables with three or more rows, which is no question about one sum. */
record TableTally(Contingency table, Goal goal, Lineup lineup, Budget budget) implements Tally {
  @Override
  public Certificate certify(Algorithm algorithm, Shelf shelf) {
    TableMargins margins = TableMargins.of(table, budget);
    Race race = new Arena(lineup, budget, null).task(margins, goal, algorithm).race();
    if (race.isEmpty()) {
      throw CountStopped.declined(algorithm + " takes only tables with two rows or two columns");
    }
    try {
      Algorithm method = race.run();
      return new Certificate(Interval.of(goal.best().orElseThrow()), method);
    } catch (CountStopped stop) {
      stop.throwUnlessDeclined();
      if (!margins.isNarrow()) {
        // No method takes them, so no other algorithm or limit is worth advising.
        throw CountStopped.outOfRange(
            "the margins of a table with three or more rows must total less than 2^62, about"
                + " 4.6e18");
      }
      throw algorithm == Algorithm.AUTO
          ? CountStopped.pastAnyHeap(
              "the margins are too large to count exactly, or in floating point at this epsilon")
          : stop;
    }
  }

  @Override
  public Interval soFar() {
    return Ceiling.over(goal.best().orElse(null), BigInteger.ONE, TableMargins.logMost(table));
  }

  @Override
  public boolean gainsByEpsilon() {
    return goal.best().filter(best -> best.isWithin(1)).isPresent();
  }
}
