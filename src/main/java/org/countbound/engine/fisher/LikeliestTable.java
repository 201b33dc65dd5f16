package org.countbound.engine.fisher;

import java.util.Arrays;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Reals;

/**
 * Proves that no table with the same margins is likelier than the observed one, within the test's
 * tolerance, so that the p-value is 1 (§10).
 *
 * <p>The proof is a factor for each row and column, whose product lies from each cell to 1 above
 * it. Every likeliest table has such factors, and Bellman and Ford's method finds them.
 */
final class LikeliestTable {
  /** Another table may be likelier by this in the logarithm, and still counts. */
  @ForProof private static final double MOST_GAIN = 0.9 / Crosstab.TOLERANCE;

  /** Keeps the factors far from underflow. Those of a likeliest table stay above 2^-110. */
  @ForProof private static final double LEAST_FACTOR = 0x1p-200;

  private final Crosstab table;
  private final double play;
  private final double[] rowFactors;
  private final double[] columnFactors;
  private final Budget budget;

  private LikeliestTable(Crosstab table, double play, Budget budget) {
    this.table = table;
    this.play = play;
    this.budget = budget;
    rowFactors = new double[table.rows.length];
    columnFactors = new double[table.columns.length];
    Arrays.setAll(rowFactors, this::share);
  }

  static boolean isObserved(Crosstab table, Budget budget) {
    double cells = (double) table.rows.length * table.columns.length;
    double miss = MOST_GAIN / (cells + Math.sqrt(MOST_GAIN * (double) table.total));
    // Half of what a product may miss by is left for its rounding.
    return miss >= 8 * Reals.ROUNDOFF && new LikeliestTable(table, 1 + miss / 2, budget).settles();
  }

  private double share(int row) {
    return (double) table.rows[row] / (double) table.total;
  }

  /** A shortest path passes each row at most once, and leaves its first row as it was. */
  private boolean settles() {
    for (int round = 0; round <= rowFactors.length; round++) {
      raiseColumns();
      boolean lowered = false;
      boolean anchored = false;
      for (int i = 0; i < rowFactors.length; i++) {
        lowered |= lowerRow(i);
        anchored |= rowFactors[i] == share(i);
        if (rowFactors[i] < LEAST_FACTOR) {
          return false;
        }
      }
      if (!lowered || !anchored) {
        return !lowered;
      }
    }
    return false;
  }

  private void raiseColumns() {
    for (int i = 0; i < rowFactors.length; i++) {
      double factor = rowFactors[i] * play;
      for (int j = 0; j < columnFactors.length; j++) {
        columnFactors[j] = Math.max(columnFactors[j], (double) table.cell(i, j) / factor);
      }
      budget.touch(4L * columnFactors.length);
    }
  }

  private boolean lowerRow(int row) {
    double before = rowFactors[row];
    for (int j = 0; j < columnFactors.length; j++) {
      rowFactors[row] =
          Math.min(rowFactors[row], (double) (table.cell(row, j) + 1) * play / columnFactors[j]);
    }
    budget.touch(4L * columnFactors.length);
    return rowFactors[row] < before;
  }
}
