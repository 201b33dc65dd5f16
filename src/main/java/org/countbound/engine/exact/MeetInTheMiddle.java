package org.countbound.engine.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.Stage;
import org.countbound.engine.race.ExactPlan;
import org.countbound.engine.race.Task;

/**
 * Lists the sums of each half of the stages in order, and pairs them off in one scan. It takes
 * about the square root of the number of combinations (Horowitz and Sahni, 1974).
 */
public final class MeetInTheMiddle {
  @ForProof private static final double MAX_HALF = 1 << 29;

  @Tuned private static final int MOST_BITS_LISTED = 80;
  @Tuned private static final int MOST_COPY_BITS = 8;

  private MeetInTheMiddle() {}

  public static List<ExactPlan> plans(Task<Form, Goal> task) {
    Budget budget = task.budget();
    return task.form()
        .match(
            narrow ->
                narrow.hasMasses()
                    ? List.of()
                    : MirrorImage.plans(
                        task, narrow, core -> plan(core.stages(), 0, core.limit(), budget)),
            wide -> List.of(),
            table -> List.of(),
            general -> unfolded(general, budget));
  }

  private static List<ExactPlan> unfolded(GeneralForm form, Budget budget) {
    if (form.hasMasses()
        || form.totalBits() > MOST_BITS_LISTED
        || form.ranges().stream().anyMatch(range -> range.copies().bitLength() > MOST_COPY_BITS)) {
      return List.of();
    }
    Unfolded listed = Unfolded.of(form, budget);
    return listed.isNarrow()
        ? List.of(
            plan(
                listed.narrowStages(),
                listed.least().longValueExact(),
                listed.limit().longValueExact(),
                budget))
        : List.of();
  }

  static ExactPlan plan(List<Stage> stages, long least, long limit, Budget budget) {
    List<long[]> left = new ArrayList<>();
    List<long[]> right = new ArrayList<>();
    double leftSize = 1;
    double rightSize = 1;
    boolean allPairs = true;
    for (Stage stage : stages) {
      long[] values = stage.values();
      allPairs &= values.length == 2;
      for (int repeat = 0; repeat < stage.repeats(); repeat++) {
        if (leftSize <= rightSize) {
          left.add(values);
          leftSize *= values.length;
        } else {
          right.add(values);
          rightSize *= values.length;
        }
        if (Math.max(leftSize, rightSize) > MAX_HALF) {
          return ExactPlan.HOPELESS;
        }
      }
    }
    double size = leftSize + rightSize;
    double bytes = 2 * Long.BYTES * size;
    return new ExactPlan(
        size * (allPairs ? 4 : 50),
        bytes,
        () -> {
          budget.require(bytes);
          return pairs(
              SortedSums.of(left, budget), SortedSums.of(right, budget), least, limit, budget);
        });
  }

  /**
   * How many pairs from two sorted lists, which both start with 0, have a sum within the limits.
   */
  static BigInteger pairs(long[] left, long[] right, long least, long limit, Budget budget) {
    return BigInteger.valueOf(
        pairsWithin(left, right, limit, budget)
            - (least == 0 ? 0 : pairsWithin(left, right, least - 1, budget)));
  }

  /**
   * Each step of a scan waits for the one before, so the two halves of the left list are scanned
   * side by side.
   */
  private static long pairsWithin(long[] left, long[] right, long limit, Budget budget) {
    int end = atMost(left, limit);
    int middle = end / 2;
    int low = 0;
    int high = middle;
    int lowPartners = atMost(right, limit);
    int highPartners = atMost(right, limit - left[middle]);
    long pairs = 0;
    while (low < middle && high < end) {
      // Neither index can pass its end within this many steps, and 0 is always a partner.
      int steps = Math.min(SortedSums.SLICE, Math.min(middle - low, end - high));
      for (int step = 0; step < steps; step++) {
        int over = (int) ((limit - left[low] - right[lowPartners - 1]) >> 63);
        pairs += lowPartners & ~over;
        low += 1 + over;
        lowPartners += over;

        over = (int) ((limit - left[high] - right[highPartners - 1]) >> 63);
        pairs += highPartners & ~over;
        high += 1 + over;
        highPartners += over;
      }
      budget.spend(4L * steps);
    }
    return pairs
        + scan(left, low, middle, right, lowPartners, limit, budget)
        + scan(left, high, end, right, highPartners, limit, budget);
  }

  private static long scan(
      long[] left, int from, int to, long[] right, int mostPartners, long limit, Budget budget) {
    long pairs = 0;
    int partners = mostPartners;
    for (int i = from; i < to; ) {
      int steps = Math.min(SortedSums.SLICE, to - i);
      for (int step = 0; step < steps; step++) {
        int over = (int) ((limit - left[i] - right[partners - 1]) >> 63);
        pairs += partners & ~over;
        i += 1 + over;
        partners += over;
      }
      budget.spend(3L * steps);
    }
    return pairs;
  }

  /** How many entries of a sorted list are at most a value. */
  static int atMost(long[] sorted, long value) {
    int count = 0;
    for (int bit = Integer.highestOneBit(sorted.length); bit > 0; bit >>= 1) {
      count += count + bit <= sorted.length && sorted[count + bit - 1] <= value ? bit : 0;
    }
    return count;
  }
}
