package org.countbound.engine.tables;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Reals;
import org.countbound.engine.core.Subject;
import org.countbound.engine.core.Tuned;
import org.countbound.problem.Contingency;
import org.countbound.problem.Numbers;

/** The positive margins of a table, each ascending. The rows are the shorter side. */
public record TableMargins(List<BigInteger> rows, List<BigInteger> columns) implements Subject {
  @Tuned private static final int BYTES_PER_SUM = 100;
  @ForProof private static final int NARROW_BITS = 62;

  public static TableMargins of(Contingency table, Budget budget) {
    List<BigInteger> one = ascending(table.rowSums(), budget);
    List<BigInteger> other = ascending(table.numbers(), budget);
    return one.size() <= other.size() ? new TableMargins(one, other) : new TableMargins(other, one);
  }

  private static List<BigInteger> ascending(Numbers sums, Budget budget) {
    List<BigInteger> whole = new ArrayList<>();
    double bytes = 0;
    for (int i = 0; i < sums.size(); i++) {
      whole.add(sums.get(i).toBigIntegerExact());
      bytes += BYTES_PER_SUM + whole.get(i).bitLength() / 8.0;
      budget.require(2 * bytes);
      budget.spend(50L + 10L * whole.get(i).bitLength());
    }
    whole.sort(budget.polling(Comparator.<BigInteger>naturalOrder()));
    return whole;
  }

  /**
   * No less than the logarithm of the count: no free cell passes the total, and each unit of a
   * column goes to some row.
   */
  public static double logMost(Contingency table) {
    double logTotal = Reals.log(table.greatestSum());
    double byCells = (table.rows() - 1.0) * (table.size() - 1.0) * (logTotal + Reals.LN_2);
    return 1.0001 * Math.min(byCells, StrictMath.exp(logTotal) * StrictMath.log(table.rows()));
  }

  /** Whether the total fits a long. */
  @Override
  public boolean isNarrow() {
    return rows.stream().reduce(BigInteger.ZERO, BigInteger::add).bitLength() <= NARROW_BITS;
  }

  @Override
  public String summary() {
    return "the margins of " + rows.size() + " rows and " + columns.size() + " columns";
  }

  long[] narrowRows() {
    return rows.stream().mapToLong(BigInteger::longValueExact).toArray();
  }

  /** For a narrow table. */
  List<Columns> equalColumns() {
    List<Columns> groups = new ArrayList<>();
    for (int from = 0, to = 0; from < columns.size(); from = to) {
      while (to < columns.size() && columns.get(to).equals(columns.get(from))) {
        to++;
      }
      groups.add(new Columns(columns.get(from).longValueExact(), to - from));
    }
    return groups;
  }

  /** So many columns with one sum. */
  record Columns(long sum, int repeats) {}
}
