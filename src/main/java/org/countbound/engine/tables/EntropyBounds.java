package org.countbound.engine.tables;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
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
 * Wide bounds for a table of any shape, from the independent geometric cells whose means have its
 * margins (§6). The upper one is A. Barvinok's (2009), and the lower one is by P. Brändén, J. Leake
 * and I. Pak (2020). It takes {@code O(m n)} for each round.
 */
public final class EntropyBounds {
  /** A greater logarithm comes from a poor tilt, or gives a number too long to hold. */
  @Tuned static final double LONGEST_LOG = 2e8;

  @Tuned private static final int MOST_ROUNDS = 200;
  @Tuned private static final double CLOSE_ENOUGH = 1e-3;
  @Tuned private static final double MOST_WORK = 2e8;
  @Tuned private static final int WORK_PER_CELL = 40;

  /**
   * Within these, nothing overflows, and a sum of all cells is off by under {@link #ROUNDING} of
   * its terms.
   */
  @ForProof private static final int MOST_BITS = 400;

  @ForProof private static final double MOST_CELLS = 1e7;
  @ForProof private static final double ROUNDING = 1e-8;

  private final double[] rows;
  private final double[] columns;
  private final Budget budget;

  // A cell is geometric with the ratio exp(-(rate of its row + rate of its column)). No rate is
  // negative.
  private final double[] rowRates;
  private final double[] columnRates;

  private EntropyBounds(TableMargins margins, Budget budget) {
    this.budget = budget;
    rows = margins.rows().stream().mapToDouble(BigInteger::doubleValue).toArray();
    columns = margins.columns().stream().mapToDouble(BigInteger::doubleValue).toArray();
    rowRates = Arrays.stream(rows).map(sum -> StrictMath.log1p(columns.length / sum) / 2).toArray();
    columnRates =
        Arrays.stream(columns).map(sum -> StrictMath.log1p(rows.length / sum) / 2).toArray();
    long until = budget.spent() + (long) MOST_WORK;
    for (int round = 0; round < MOST_ROUNDS && budget.spent() < until; round++) {
      if (Math.max(fit(columnRates, columns, rowRates), fit(rowRates, rows, columnRates))
          < CLOSE_ENOUGH) {
        break;
      }
    }
    moveLeastInto(rowRates, columnRates);
  }

  /** Empty for a table with too many cells or digits. */
  static Optional<EntropyBounds> fitted(TableMargins margins, Budget budget) {
    return (double) margins.rows().size() * margins.columns().size() > MOST_CELLS
            || margins.rows().get(margins.rows().size() - 1).bitLength() > MOST_BITS
        ? Optional.empty()
        : Optional.of(new EntropyBounds(margins, budget));
  }

  /** Offers the bounds, if the table allows them. */
  public static void offer(TableMargins margins, Goal goal, Budget budget) {
    fitted(margins, budget)
        .ifPresent(
            fit -> {
              double upper = fit.logUpper();
              if (upper < LONGEST_LOG) {
                budget.requireNumber(upper / Reals.LN_2);
                goal.offer(Enclosure.ofLogs(Math.max(0, fit.logLower()), upper));
              }
            });
  }

  /** The least is 0. */
  double[] rowRates() {
    return rowRates.clone();
  }

  /** Only sums of two rates matter. */
  private static void moveLeastInto(double[] from, double[] into) {
    double least = Arrays.stream(from).min().orElseThrow();
    Arrays.setAll(from, i -> from[i] - least);
    Arrays.setAll(into, i -> into[i] + least);
  }

  /**
   * One step of Newton's method on the inverse of each line's mean. Returns the worst relative miss
   * before it.
   */
  private double fit(double[] rates, double[] sums, double[] others) {
    moveLeastInto(others, rates);
    double worst = 0;
    for (int line = 0; line < rates.length; line++) {
      double mean = 0;
      double variance = 0;
      for (double other : others) {
        double cell = 1 / StrictMath.expm1(rates[line] + other);
        mean += cell;
        variance += cell * (1 + cell);
      }
      double miss = mean / sums[line] - 1;
      rates[line] =
          Math.max(
              rates[line] / 4,
              Math.min(rates[line] + miss * mean / variance, 4 * rates[line] + 1 / sums[line]));
      worst = Math.max(worst, Math.abs(miss));
      budget.spend((long) WORK_PER_CELL * others.length);
    }
    return worst;
  }

  /** Chernoff's bound, which holds for any rates. */
  private double logUpper() {
    double log = 0;
    for (int i = 0; i < rows.length; i++) {
      for (double other : columnRates) {
        log -= StrictMath.log(-StrictMath.expm1(-(rowRates[i] + other)));
        budget.spend(2L * WORK_PER_CELL);
      }
      log += rowRates[i] * rows[i];
    }
    for (int j = 0; j < columns.length; j++) {
      log += columnRates[j] * columns[j];
    }
    return log + ROUNDING * (log + 1);
  }

  /**
   * The cells' entropy, less that of each margin but the greatest. Any cells that stay within the
   * margins will do.
   */
  private double logLower() {
    double[] rowShares = new double[rows.length];
    double[] columnShares = new double[columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        double mean = mean(i, j);
        rowShares[i] += mean / rows[i];
        columnShares[j] += mean / columns[j];
      }
    }
    double cells = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        cells += entropy(mean(i, j) / Math.max(rowShares[i], columnShares[j]) * (1 - ROUNDING));
      }
    }
    double margins =
        DoubleStream.concat(Arrays.stream(rows), Arrays.stream(columns))
            .sorted()
            .limit(rows.length + columns.length - 1L)
            .map(EntropyBounds::entropy)
            .reduce(0, Double::sum);
    return cells - margins - ROUNDING * (cells + margins + 1);
  }

  private double mean(int row, int column) {
    budget.spend(2L * WORK_PER_CELL);
    return Math.max(1e-100, 1 / StrictMath.expm1(rowRates[row] + columnRates[column]));
  }

  /** That of a geometric number with this mean. */
  private static double entropy(double mean) {
    return StrictMath.log1p(mean) + mean * StrictMath.log1p(1 / mean);
  }

  /** They seldom certify, but leave useful bounds in case the count runs into a limit. */
  public static List<Runner> runners(Task<TableMargins, Goal> task) {
    Attempt once =
        () -> {
          offer(task.form(), task.goal(), task.budget());
          if (!task.goal().isMet()) {
            throw CountStopped.declined("the bounds from entropy are too wide");
          }
        };
    return List.of(Runner.after(RemainderCounts.HEAD_START, () -> once));
  }
}
