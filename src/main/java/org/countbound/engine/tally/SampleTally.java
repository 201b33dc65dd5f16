package org.countbound.engine.tally;

import java.util.ArrayList;
import java.util.List;
import org.countbound.engine.Algorithm;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Interval;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.form.Tails;
import org.countbound.engine.race.Lineup;
import org.countbound.problem.ExactTest;
import org.jspecify.annotations.Nullable;

/** The p-value of a test on samples: the counts of its tails, over all outcomes. */
final class SampleTally implements Tally {
  private final ExactTest test;
  private final double epsilon;
  private final Lineup lineup;
  private final Budget budget;
  private final List<SumTally> tails = new ArrayList<>(2);
  private @Nullable Tails lowered;

  SampleTally(ExactTest test, double epsilon, Lineup lineup, Budget budget) {
    this.lineup = lineup;
    this.test = test;
    this.epsilon = epsilon;
    this.budget = budget;
  }

  /** The tails do not overlap, and counts within epsilon add up to one within epsilon. */
  @Override
  public Certificate certify(Algorithm algorithm, Shelf shelf) {
    Tails all = Tails.of(test, budget);
    all.sums().forEach(sum -> tails.add(new SumTally(sum, epsilon, lineup, budget)));
    lowered = all;
    // A shelf holds the work on one list of stages, and each tail has its own.
    tails.forEach(tail -> tail.reduce(algorithm, Shelf.NONE));
    Algorithm method = tails.isEmpty() ? Tally.trivial(algorithm, lineup) : Algorithm.EXACT;
    for (SumTally tail : tails) {
      Algorithm own = tail.run(algorithm);
      if (own != Algorithm.EXACT) {
        method = own;
      }
    }
    return new Certificate(
        all.outcomes().certified(all.total(tails.stream().map(SumTally::count)), epsilon), method);
  }

  @Override
  public boolean takesRoughCounts() {
    return !tails.isEmpty() && tails.stream().allMatch(SumTally::takesRoughCounts);
  }

  @Override
  public void countRoughly(double rough, Budget spare) {
    tails.forEach(tail -> tail.countRoughly(rough, spare));
  }

  @Override
  public Interval soFar() {
    return lowered == null
        ? Interval.ANY_PROBABILITY
        : lowered
            .outcomes()
            .rounded(lowered.total(tails.stream().map(SumTally::countSoFar)), epsilon);
  }

  @Override
  public boolean gainsByEpsilon() {
    return true;
  }
}
