package org.countbound.engine.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Reals;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;

/**
 * Certified Fourier inversion for a table with three or more rows (docs/tables.md). It chooses the
 * tilt and periods, and walks the lattice with ever lower cutoffs. The time grows steeply with the
 * rows, slowly with the columns, and hardly with the margins.
 */
public final class LatticeInversion implements Attempt {
  @Tuned public static final int MOST_ROWS = 8;

  /** Up to here, Chernoff's bound is worth its cost. */
  @Tuned private static final int MOST_ROWS_BOUNDED = 64;

  // Shares of epsilon.
  @Tuned private static final double FOLD_SHARE = 0.08;
  @Tuned private static final double ROUNDING_SHARE = 0.01;
  @Tuned private static final double AIM = 0.85;

  /** In inverse deviations. */
  @Tuned private static final double[] SLOPES = {6, 4, 2.7, 1.8, 1.2, 0.7, 0.3};

  @Tuned private static final int VISITS_PER_TURN = 64;
  @ForProof private static final double LONGEST_PERIOD = 0x1p61;

  private final RowTilt tilt;
  private final Goal goal;
  private final List<Tail> tails = new ArrayList<>();
  private final Lattice lattice;
  private LatticeWalk walk;
  private double cutoff = 1;
  private double lastCutoff = Double.NaN;
  private double lastRest;

  /**
   * Chernoff's bound {@code exp(log - slope M)} on the tables that a row's period M folds in from
   * one side, unless M passes {@code reach}.
   */
  record Tail(int row, double log, double slope, long reach) {
    double periodFor(double logAllowed) {
      return Math.min((double) reach + 2, (log - logAllowed) / slope);
    }

    double logFolded(long period) {
      return period > reach
          ? Double.NEGATIVE_INFINITY
          : log - slope * (double) period * (1 - 8 * Reals.ROUNDOFF);
    }
  }

  /** It offers Chernoff's bound, and declines a table with too many rows. */
  public LatticeInversion(TableMargins margins, Goal goal, Budget budget) {
    if (!margins.isNarrow()) {
      throw CountStopped.tooWide("fourier");
    }
    this.goal = goal;
    int rows = margins.rows().size();
    Optional<EntropyBounds> start =
        rows <= MOST_ROWS_BOUNDED ? EntropyBounds.fitted(margins, budget) : Optional.empty();
    tilt =
        new RowTilt(margins, start.orElseThrow(LatticeInversion::tooManyRows).rowRates(), budget);
    if (rows <= MOST_ROWS) {
      tilt.settle();
    }
    double chernoff = tilt.logChernoff(tilt.rates);
    if (!(chernoff < EntropyBounds.LONGEST_LOG)) {
      throw rows > MOST_ROWS ? tooManyRows() : tooPrecise();
    }
    budget.requireNumber(chernoff / Reals.LN_2);
    goal.offer(Enclosure.ofLogs(0, chernoff));
    if (rows > MOST_ROWS) {
      throw tooManyRows();
    }
    lattice =
        new Lattice(tilt, periods(chernoff), ROUNDING_SHARE * Math.min(1, goal.epsilon()), budget);
    walk = new LatticeWalk(lattice, tilt.deviations, cutoff);
  }

  private static CountStopped tooManyRows() {
    return CountStopped.declined(
        "fourier takes tables of up to " + MOST_ROWS + " rows or columns, and ten million cells");
  }

  static CountStopped tooPrecise() {
    return CountStopped.declined(
        "epsilon is finer than the Fourier method's floating-point error on this table");
  }

  /**
   * The count is near Chernoff's bound over the product of the deviations, as for a normal
   * distribution.
   */
  private long[] periods(double chernoff) {
    double logAllowed =
        chernoff
            + StrictMath.log(
                FOLD_SHARE * Math.min(1, Math.max(1e-12, goal.epsilon())) / (2 * tilt.free));
    for (double deviation : tilt.deviations) {
      logAllowed -= StrictMath.log(1 + 2.5 * deviation);
    }
    long[] periods = new long[tilt.free];
    for (int row = 0; row < tilt.free; row++) {
      double least = 1;
      for (int side = -1; side <= 1; side += 2) {
        Tail best = tail(tilt, row, side * SLOPES[0] / tilt.deviations[row]);
        for (int i = 1; i < SLOPES.length; i++) {
          Tail gentler = tail(tilt, row, side * SLOPES[i] / tilt.deviations[row]);
          if (gentler.periodFor(logAllowed) > best.periodFor(logAllowed)) {
            break;
          }
          best = gentler;
        }
        tails.add(best);
        least = Math.max(least, best.periodFor(logAllowed));
      }
      if (!(least < LONGEST_PERIOD)) {
        throw tooPrecise();
      }
      periods[row] = (long) Math.ceil(least) | 1;
    }
    return periods;
  }

  /**
   * A higher rate bounds the tables whose row has less than its sum, and a lower one those with
   * more.
   */
  static Tail tail(RowTilt tilt, int row, double change) {
    double[] moved = tilt.rates.clone();
    moved[row] += change;
    return new Tail(
        row,
        tilt.logChernoff(moved),
        Math.abs(moved[row] - tilt.rates[row]),
        change > 0 ? tilt.rows[row] : Arrays.stream(tilt.rows).sum() - tilt.rows[row]);
  }

  /** In units of the sum over the lattice. */
  static double folded(RowTilt tilt, Lattice lattice, List<Tail> tails) {
    double logUnit = logUnit(tilt, lattice, -1);
    double folded = Ball.TINY;
    for (Tail tail : tails) {
      folded += StrictMath.exp(tail.logFolded(lattice.periods[tail.row]) - logUnit);
    }
    return folded * (1 + Lattice.BOUND_ROUNDING);
  }

  /** How many tables a sum of 1 over the lattice stands for, moved to one side of its rounding. */
  private static double logUnit(RowTilt tilt, Lattice lattice, int side) {
    double scale = tilt.logScale(tilt.rates, lattice.totals, side);
    double periods =
        Arrays.stream(lattice.periods)
            .mapToDouble(period -> StrictMath.log((double) period))
            .reduce(0, Double::sum);
    return scale
        - periods
        + side * Reals.ROUNDOFF * (4 * Math.abs(scale) + (tilt.free + 8) * (periods + 1) + 2048);
  }

  /** The counts that a finished walk allows. */
  static Enclosure counts(RowTilt tilt, Lattice lattice, LatticeWalk walk, double folded) {
    double low = walk.sum - walk.radius() - folded;
    return Enclosure.ofLogs(
        low > 0 ? Math.max(0, logUnit(tilt, lattice, -1) + StrictMath.log(low)) : 0,
        logUnit(tilt, lattice, 1) + StrictMath.log(walk.sum + walk.radius()));
  }

  @Override
  public void advance() {
    for (int i = 0; i < VISITS_PER_TURN && !walk.isDone(); i++) {
      walk.advance();
    }
    if (!walk.isDone()) {
      return;
    }
    double folded = folded(tilt, lattice, tails);
    if (!Double.isFinite(folded + walk.radius() + walk.sum)) {
      throw tooPrecise();
    }
    goal.offer(counts(tilt, lattice, walk, folded));
    if (goal.isMet()) {
      return;
    }
    double size = Math.max(walk.sum, 1);
    double allowed =
        AIM * (size * goal.epsilon() / (1 + goal.epsilon() / 2) - folded) / 2 - walk.rounding();
    if (walk.rest <= walk.rounding() + folded / 64 || (!(allowed > 0) && walk.rest < size / 100)) {
      throw tooPrecise();
    }
    // The rest falls about as a power of the cutoff. Each walk starts afresh, so the last but one
    // should be far shorter.
    double power =
        Math.max(
            0.15,
            Math.min(
                1, StrictMath.log(lastRest / walk.rest) / StrictMath.log(lastCutoff / cutoff)));
    double needed =
        Double.isNaN(power) || !(allowed > 0) ? 0 : StrictMath.pow(allowed / walk.rest, 1 / power);
    lastCutoff = cutoff;
    lastRest = walk.rest;
    cutoff *= needed > 1.0 / 256 ? Math.min(0.7, needed) : Math.max(1.0 / 32, 32 * needed);
    walk = new LatticeWalk(lattice, tilt.deviations, cutoff);
  }

  public static List<Runner> runners(Task<TableMargins, Goal> task) {
    return task.isAuto() && task.goal().epsilon() == 0
        ? List.of()
        : List.of(
            Runner.after(
                RemainderCounts.HEAD_START,
                () -> new LatticeInversion(task.form(), task.goal(), task.budget())));
  }
}
