package org.countbound.engine.tables;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.PolledOps;
import org.countbound.engine.core.Product;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;
import org.jspecify.annotations.Nullable;

/**
 * The exact count, a column at a time. Only the multiset of the remaining row sums matters (Miller
 * and Harrison, 2013), so the cost is the number of those, times the ways to fill a column. The two
 * widest columns come last, in closed form.
 */
public final class RemainderCounts implements Attempt {
  /** An exact count this cheap is worth more than a slightly faster estimate. */
  @Tuned private static final double CHEAP_WORK = 1e6;

  /** Either the count ends soon, or its states grow without end. */
  @Tuned private static final double PACE = 0.15;

  /** The handicap of the estimates. */
  @Tuned static final double HEAD_START = CHEAP_WORK / PACE;

  @Tuned private static final double MODEST_BYTES = 64 << 20;

  @Tuned private static final int WORK_PER_FILLING = 150;
  @Tuned private static final int BYTES_PER_STATE = 160;

  private final long[] columns;
  private final int rows;
  private final Goal goal;
  private final Budget budget;
  private Iterator<Map.Entry<Remainders, BigInteger>> states;
  private Map.Entry<Remainders, BigInteger> current;
  private Map<Remainders, BigInteger> next = new LinkedHashMap<>();
  private int column;
  private double mostBytes = Double.POSITIVE_INFINITY;
  private double lastBytes;
  private double bytes;
  private BigInteger count = BigInteger.ZERO;

  /** The row sums that are left, ascending. */
  private record Remainders(long[] sums) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Remainders that && Arrays.equals(sums, that.sums);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long sum : sums) {
        hash = (hash + sum) * 0x9e3779b97f4a7c15L;
      }
      return (int) (hash >>> Integer.SIZE);
    }
  }

  public RemainderCounts(TableMargins margins, Goal goal, Budget budget) {
    if (!margins.isNarrow()) {
      throw CountStopped.tooWide("exact, on a table with three or more rows,");
    }
    this.goal = goal;
    this.budget = budget;
    columns = margins.columns().stream().mapToLong(BigInteger::longValueExact).toArray();
    rows = margins.rows().size();
    states = Collections.emptyIterator();
    current = Map.entry(new Remainders(margins.narrowRows()), BigInteger.ONE);
  }

  /** Gives up at this much memory, which unlike a row's limit is the same on every machine. */
  public RemainderCounts decliningPast(double most) {
    mostBytes = most;
    return this;
  }

  /** That of the next state's fillings, at most. */
  @Override
  public double nextWork() {
    long sum = columns[column];
    double free = 1;
    double capped = 1;
    for (int i = 1; i < rows; i++) {
      free *= ((double) sum + i) / i;
      capped *= (double) Math.min(sum, current.getKey().sums[i - 1]) + 1;
    }
    return column == columns.length - 2
        ? 0
        : WORK_PER_FILLING * Math.min(1e30, Math.min(free, capped));
  }

  @Override
  public double nextBytes() {
    return lastBytes + bytes;
  }

  @Override
  public void advance() {
    long[] sums = current.getKey().sums;
    if (column == columns.length - 2) {
      count =
          count.add(
              PolledOps.multiply(current.getValue(), fillings(sums, columns[column]), budget));
    } else {
      fill(sums, columns[column], current.getValue());
    }
    if (!states.hasNext() && column == columns.length - 2) {
      goal.offer(Enclosure.exactly(count));
      return;
    }
    if (!states.hasNext()) {
      states = next.entrySet().iterator();
      next = new LinkedHashMap<>();
      lastBytes = bytes;
      bytes = 0;
      column++;
    }
    current = states.next();
  }

  /**
   * Lists the fillings like an odometer. Among equal rows the takes fall, and one filling stands
   * for all their orders.
   */
  private void fill(long[] sums, long sum, BigInteger ways) {
    long[] after = new long[rows + 1];
    for (int i = rows - 1; i >= 0; i--) {
      after[i] = after[i + 1] + sums[i];
    }
    long[] taken = new long[rows];
    long left = sum;
    int row = 0;
    boolean descending = true;
    while (row >= 0) {
      budget.spend(5);
      if (descending) {
        long most =
            Math.min(left, row > 0 && sums[row] == sums[row - 1] ? taken[row - 1] : sums[row]);
        taken[row] = most;
        left -= most;
      } else {
        taken[row]--;
        left++;
      }
      if (taken[row] < 0 || left > roomAfter(row, sums, taken[row], after)) {
        left += taken[row--];
        descending = false;
      } else if (row == rows - 1) {
        keep(sums, taken, ways);
        left += taken[row--];
        descending = false;
      } else {
        row++;
        descending = true;
      }
    }
  }

  /** The most that later rows can take. */
  private long roomAfter(int row, long[] sums, long taken, long[] after) {
    int end = row + 1;
    while (end < rows && sums[end] == sums[row]) {
      end++;
    }
    budget.spend(end - row);
    return taken * (end - row - 1) + after[end];
  }

  private void keep(long[] sums, long[] taken, BigInteger ways) {
    long[] rest = new long[rows];
    BigInteger all = ways;
    for (int i = 0, equal = 0, same = 0; i < rows; i++) {
      rest[i] = sums[i] - taken[i];
      equal = i > 0 && sums[i] == sums[i - 1] ? equal + 1 : 1;
      same = equal > 1 && taken[i] == taken[i - 1] ? same + 1 : 1;
      if (equal > same) {
        all = PolledOps.times(all, equal).divide(BigInteger.valueOf(same));
        budget.spend(50L + all.bitLength() / 8);
      }
    }
    Arrays.sort(rest);
    int before = next.size();
    next.merge(new Remainders(rest), all, BigInteger::add);
    bytes += (next.size() - before) * (BYTES_PER_STATE + 8.0 * rows + all.bitLength() / 8.0);
    if (nextBytes() > mostBytes) {
      throw CountStopped.declined("there are too many remainders");
    }
    budget.require(nextBytes());
    budget.spend(WORK_PER_FILLING + 10L * rows + all.bitLength() / 16);
  }

  /**
   * The ways to take a sum from the rows, by inclusion and exclusion over those that are overdrawn.
   */
  private BigInteger fillings(long[] sums, long sum) {
    Map<Long, BigInteger> signs = new HashMap<>(Map.of(sum, BigInteger.ONE));
    int open = 0;
    for (long most : sums) {
      if (most > 0) {
        open++;
        for (Map.Entry<Long, BigInteger> term : Map.copyOf(signs).entrySet()) {
          if (term.getKey() > most) {
            signs.merge(term.getKey() - most - 1, term.getValue().negate(), BigInteger::add);
          }
          budget.spend(80);
        }
        budget.require(nextBytes() + (2.0 * BYTES_PER_STATE + open / 4.0) * signs.size());
      }
    }
    BigInteger ways = BigInteger.ZERO;
    for (Map.Entry<Long, BigInteger> term : signs.entrySet()) {
      ways =
          ways.add(
              term.getValue()
                  .multiply(Product.binomial(term.getKey() + open - 1, open - 1L, budget)));
      budget.spend(200);
    }
    return ways;
  }

  /** Where the inversion can finish, this must not end the row by running out of memory. */
  public static List<Runner> runners(Task<TableMargins, Goal> task) {
    boolean givesWay =
        task.isAuto()
            && task.goal().epsilon() > 0
            && task.form().rows().size() <= LatticeInversion.MOST_ROWS;
    return List.of(
        Runner.after(
                0,
                () -> {
                  RemainderCounts counts =
                      new RemainderCounts(task.form(), task.goal(), task.budget());
                  return givesWay ? counts.decliningPast(MODEST_BYTES) : counts;
                })
            .atPace(PACE)
            .allowing(2 * MODEST_BYTES));
  }
}
