package org.countbound.engine.exact;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.race.ExactPlan;
import org.countbound.engine.race.Task;
import org.countbound.problem.Numbers;

/**
 * The dense programme for a fixed number of a few short weights, straight from the question. On a
 * test of ten against ten, the normal form and the choice of a method would cost far more.
 */
public final class SmallSubsets {
  /** So many items have fewer than 2^63 subsets, and no sum of such weights overflows. */
  @ForProof private static final int MOST_ITEMS = 62;

  @ForProof private static final int MOST_DIGITS = 15;
  @Tuned private static final double MOST_ADDITIONS = 100_000;

  private SmallSubsets() {}

  /** Its forecast is the count itself. */
  public static List<ExactPlan> plans(Task<SumQuestion, Goal> task) {
    OptionalLong count = count(task.form());
    return count.isEmpty()
        ? List.of()
        : List.of(new ExactPlan(0, 0, () -> BigInteger.valueOf(count.getAsLong())));
  }

  /** Empty unless the question has one limit, a fixed number of single items, and a small table. */
  static OptionalLong count(SumQuestion question) {
    Numbers values = question.values();
    Long taken = question.taken();
    BigDecimal limit = question.atMost() == null ? question.atLeast() : question.atMost();
    if (taken == null
        || limit == null
        || (question.atLeast() != null && question.atMost() != null)
        || question.copies() != null
        || values.size() > MOST_ITEMS
        || taken > values.size()
        || !values.isCompact()
        || limit.scale() > values.scale()
        || limit.precision() - limit.scale() > MOST_DIGITS - values.scale()) {
      return OptionalLong.empty();
    }
    int sign = question.atMost() == null ? -1 : 1;
    long[] weights = new long[values.size()];
    for (int i = 0; i < weights.length; i++) {
      if (Math.abs((double) values.unscaled(i)) > 1e15) {
        return OptionalLong.empty();
      }
      weights[i] = sign * values.unscaled(i);
    }
    return count(
        weights, taken.intValue(), sign * limit.movePointRight(values.scale()).longValueExact());
  }

  /**
   * Row k counts the ways to take k items, whose sum passes that of the k lightest by at most each
   * amount.
   */
  private static OptionalLong count(long[] weights, int taken, long limit) {
    Arrays.sort(weights);
    long room = limit;
    for (int i = 0; i < taken; i++) {
      room -= weights[i];
    }
    if (room < 0
        || ((double) room + 1) * (taken + 1.0) * (weights.length - taken + 1.0) > MOST_ADDITIONS) {
      return room < 0 ? OptionalLong.of(0) : OptionalLong.empty();
    }
    int width = (int) room + 1;
    long[] ways = new long[(taken + 1) * width];
    Arrays.fill(ways, 0, width, 1);
    for (int i = 0; i < weights.length; i++) {
      for (int k = Math.min(i + 1, taken); k > 0 && k >= taken - (weights.length - 1 - i); k--) {
        int excess = (int) Math.min(width, weights[i] - weights[k - 1]);
        for (int x = k * width + excess; x < (k + 1) * width; x++) {
          ways[x] += ways[x - width - excess];
        }
      }
    }
    return OptionalLong.of(ways[ways.length - 1]);
  }
}
