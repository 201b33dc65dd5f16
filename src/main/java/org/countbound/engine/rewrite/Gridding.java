package org.countbound.engine.rewrite;

import java.math.BigInteger;
import java.util.List;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.exact.RoundedCounts;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.Stage;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.Tilt;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;

/**
 * Rounds every value down and up to a grid, and counts both problems by the programme in doubles.
 * That is quick where a typical choice takes few values, which is where the Fourier method is slow.
 */
public final class Gridding implements Attempt {
  /**
   * The grid's forecast is good, and it nearly always succeeds, so it starts early and runs fast.
   */
  @Tuned private static final double PACE = 4;

  @Tuned private static final double LEAD = 0.75 * Runner.HEAD_START;

  /** The share of epsilon that the grid is chosen for. */
  @Tuned private static final double AIM = 0.8;

  @Tuned private static final int MOST_TRIES = 2;

  /** With more, less the logarithm of epsilon, few frequencies matter. */
  @Tuned private static final double MOST_TAKEN = 6.5;

  @Tuned private static final double WORK_PER_CELL = 0.8;
  @Tuned private static final double WORK_PER_LISTED_CELL = 3;
  @Tuned private static final double WORK_PER_VALUE = 300;
  @Tuned private static final double MOST_CELLS = 1 << 21;

  private final SumForm form;
  private final Goal goal;
  private final Budget budget;
  private double workPerCell;
  private double grid;
  private int tries;

  Gridding(SumForm form, Goal goal, Budget budget) {
    this.form = form;
    this.goal = goal;
    this.budget = budget;
    Tilt tilt =
        Tilt.roundlyToward(
            (double) form.limit() + 0.5, rate -> Tilt.of(form.stages(), rate, budget));
    // Each value that is taken moves the sum by a cell, and the count grows at about this rate.
    double growth = tilt.rate() + 0.5 / Math.max(1, tilt.deviation());
    double taken = Tilt.meanTaken(form.stages(), tilt.rate(), budget);
    if (taken > MOST_TAKEN - StrictMath.log(goal.epsilon())) {
      throw CountStopped.declined("a typical choice takes too many values");
    }
    grid = AIM * StrictMath.log1p(goal.epsilon()) / (growth * Math.max(1, taken));
    for (Stage stage : form.stages()) {
      workPerCell +=
          stage.repeats()
              * (stage.isItem() ? WORK_PER_CELL : WORK_PER_LISTED_CELL * stage.values().length);
    }
    requireFewCells();
  }

  public static List<Runner> runners(Task<SumForm, Goal> task) {
    return List.of(
        Runner.after(
                Runner.headStart(task.form()) - LEAD,
                () -> new Gridding(task.form(), task.goal(), task.budget()))
            .atPace(PACE));
  }

  private double cells() {
    return (double) form.limit() / Math.max(1, grid);
  }

  private void requireFewCells() {
    if (tries == MOST_TRIES || !(cells() <= MOST_CELLS)) {
      throw CountStopped.declined("the sums need too fine a grid");
    }
  }

  @Override
  public double nextWork() {
    return WORK_PER_VALUE * (double) form.valueCount() + workPerCell * cells();
  }

  @Override
  public double nextBytes() {
    return Double.BYTES * cells();
  }

  @Override
  public void advance() {
    Bracket bracket = Coarsening.onGrid(form, Math.max(1, (long) grid), budget);
    Enclosure bounds = new Enclosure(count(bracket.fewer()).lower(), count(bracket.more()).upper());
    goal.offer(bounds);
    if (!goal.isMet()) {
      tries = grid < 2 ? MOST_TRIES : tries + 1;
      grid *= AIM * StrictMath.log1p(goal.epsilon()) / bounds.logWidth();
      requireFewCells();
    }
  }

  private Enclosure count(Reduction side) {
    Enclosure count =
        side.form() == null
            ? Enclosure.exactly(BigInteger.ONE)
            : RoundedCounts.bounds(GeneralForm.of((SumForm) side.form(), budget), budget);
    return side.apply(count, budget);
  }
}
