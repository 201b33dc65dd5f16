package org.countbound.engine.tally;

import org.countbound.engine.Algorithm;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Interval;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.fisher.Crosstab;
import org.countbound.engine.fisher.PValue;
import org.countbound.engine.race.Arena;
import org.countbound.engine.race.Lineup;
import org.countbound.problem.ExactTest;

/** The p-value of Fisher's test. */
final class FisherTally implements Tally {
  private final ExactTest test;
  private final PValue goal;
  private final Lineup lineup;
  private final Budget budget;

  FisherTally(ExactTest test, double epsilon, Lineup lineup, Budget budget) {
    this.test = test;
    this.lineup = lineup;
    this.budget = budget;
    goal = new PValue(epsilon);
  }

  @Override
  public Certificate certify(Algorithm algorithm, Shelf shelf) {
    if (algorithm == Algorithm.FPTAS || algorithm == Algorithm.STRONG_FPTAS) {
      throw CountStopped.declined(algorithm + " does not take Fisher's test");
    }
    Crosstab table = Crosstab.of(test, budget).orElse(null);
    if (table == null) {
      return new Certificate(Interval.CERTAIN, Tally.trivial(algorithm, lineup));
    }
    Algorithm asked =
        algorithm == Algorithm.AUTO && goal.epsilon() == 0 ? Algorithm.EXACT : algorithm;
    Algorithm method = new Arena(lineup, budget, null).task(table, goal, asked).race().run();
    return new Certificate(goal.best(), method);
  }

  @Override
  public Interval soFar() {
    return goal.best();
  }

  @Override
  public boolean gainsByEpsilon() {
    return goal.best().upper().compareTo(goal.best().lower().scaleByPowerOfTen(1)) <= 0;
  }
}
