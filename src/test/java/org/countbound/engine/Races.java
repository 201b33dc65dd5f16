package org.countbound.engine;

import java.math.BigInteger;
import java.util.Comparator;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Remedies;
import org.countbound.engine.form.Form;
import org.countbound.engine.race.Arena;
import org.countbound.engine.race.Lineup;
import org.countbound.engine.race.Task;
import org.countbound.problem.Instance;

/** Short ways into the engine's races. */
public final class Races {
  private Races() {}

  public static Count count(Instance instance, Options options, Lineup lineup) {
    return Counting.count(instance, options, System.nanoTime(), Remedies.PLAIN, null, lineup);
  }

  public static <F extends Form> Task<F, Goal> task(
      F form, Goal goal, Algorithm by, Budget budget) {
    return new Arena(Catalogue.ALL, budget, null).task(form, goal, by);
  }

  public static <F extends Form> Task<F, Goal> exact(F form, Budget budget) {
    return task(form, new Goal(0), Algorithm.EXACT, budget);
  }

  /** The count by the cheapest plan, with no rewrite. */
  public static BigInteger planned(Form form, Budget budget) {
    return exact(form, budget).plans().stream()
        .min(
            Comparator.comparingDouble(
                plan -> budget.fits(plan.bytes()) ? plan.work() : Double.POSITIVE_INFINITY))
        .orElseThrow()
        .count()
        .get();
  }

  /**
   * A count that is cancelled after so many polls, which unlike a timeout is the same in every run.
   */
  public static Count within(int polls, Instance instance, Options options, Lineup lineup) {
    int[] left = {polls};
    return count(
        instance,
        options.withCancellation(
            () -> {
              if (--left[0] < 0) {
                throw CountStopped.outOfTime();
              }
              return false;
            }),
        lineup);
  }
}
