package org.countbound.engine.fisher;

import java.util.List;
import java.util.function.DoubleFunction;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;

/** When each method for Fisher's test gets its turn. One that is named starts at once. */
public final class FisherRunners {
  /** An exact fraction this cheap is worth more than a slightly faster estimate. */
  @Tuned private static final double EXACT_HEAD_START = 250_000;

  @Tuned private static final double EXACT_PACE = 0.03;
  @Tuned private static final double START = EXACT_HEAD_START / EXACT_PACE;

  /** The bounds from single cells cost next to nothing, so the network comes just after them. */
  @Tuned private static final double NETWORK_START = 1.01 * START;

  /** The network settles most small tables before the inversion has its parameters. */
  @Tuned private static final double NETWORK_HEAD_START = 2e7;

  /** Up to so many columns the network keeps few costs at a node, and usually wins. */
  @Tuned private static final int FEW_COLUMNS = 4;

  @Tuned private static final double FEW_COLUMNS_LEAD = 30;
  @Tuned private static final double WIDE_BOUNDS_PACE = 10;
  @Tuned private static final double MODEST_EXACT_BYTES = 24 << 20;
  @Tuned private static final double MODEST_NETWORK_BYTES = 80 << 20;
  @Tuned private static final double MODEST_FOURIER_BYTES = 128 << 20;

  /** A reserve may take all memory, and so runs only once the others have declined. */
  @Tuned private static final double RESERVE = 1e16;

  private FisherRunners() {}

  public static List<Runner> exactNetwork(Task<Crosstab, PValue> task) {
    DoubleFunction<Attempt> within =
        bytes -> ExactNetwork.of(task.form(), task.goal(), bytes, task.budget());
    Runner reserve = Runner.after(2 * RESERVE, () -> within.apply(Double.POSITIVE_INFINITY));
    if (!task.isAuto()) {
      return List.of(reserve);
    }
    double handicap = ExactNetwork.leastWork(task.form()) / EXACT_PACE;
    return List.of(
        Runner.after(handicap, () -> within.apply(MODEST_EXACT_BYTES)).atPace(EXACT_PACE), reserve);
  }

  public static List<Runner> fourCells(Task<Crosstab, PValue> task) {
    return isTwoByTwo(task)
        ? List.of(Runner.after(START, () -> new FourCells(task.form(), task.goal(), task.budget())))
        : List.of();
  }

  public static List<Runner> cellBounds(Task<Crosstab, PValue> task) {
    return isTwoByTwo(task)
        ? List.of()
        : List.of(
            Runner.after(START, () -> new CellBounds(task.form(), task.goal(), task.budget()))
                .atPace(WIDE_BOUNDS_PACE));
  }

  public static List<Runner> roundedNetwork(Task<Crosstab, PValue> task) {
    DoubleFunction<Attempt> within =
        bytes -> new RoundedNetwork(task.form(), task.goal(), bytes, task.budget());
    Runner reserve = Runner.after(RESERVE, () -> within.apply(Double.POSITIVE_INFINITY));
    if (isTwoByTwo(task)) {
      return List.of();
    }
    return task.isAuto()
        ? List.of(Runner.after(NETWORK_START, () -> within.apply(MODEST_NETWORK_BYTES)), reserve)
        : List.of(reserve);
  }

  public static List<Runner> inversion(Task<Crosstab, PValue> task) {
    double lead =
        NETWORK_HEAD_START * (task.form().columnCount() <= FEW_COLUMNS ? FEW_COLUMNS_LEAD : 1);
    return task.isAuto() && isTwoByTwo(task)
        ? List.of()
        : List.of(
            Runner.after(
                    START + lead,
                    () -> new SurpriseInversion(task.form(), task.goal(), task.budget()))
                .allowing(MODEST_FOURIER_BYTES));
  }

  private static boolean isTwoByTwo(Task<Crosstab, PValue> task) {
    return task.form().columnCount() == 2;
  }
}
