package org.countbound.engine.form;

import java.math.BigInteger;
import org.countbound.engine.core.Budget;

/**
 * The items of a form that {@link GeneralForm#isOfSubsets}, the heaviest first, with the extreme
 * sums of any stretch of them.
 */
public final class SortedItems {
  private final GeneralForm form;

  /** The sums of the first so many. */
  private final BigInteger[] before;

  /** How the choices from a stretch lie to the limits. */
  public enum Fit {
    NONE,
    SOME,
    ALL
  }

  public SortedItems(GeneralForm form, Budget budget) {
    this.form = form;
    budget.require(bytesOf(form));
    before = new BigInteger[size() + 1];
    before[0] = BigInteger.ZERO;
    for (int i = 0; i < size(); i++) {
      before[i + 1] = before[i].add(weight(i));
      budget.spend(30L + before[i].bitLength() / 16);
    }
  }

  public static double bytesOf(GeneralForm form) {
    return form.ranges().size() * (120 + form.span().bitLength() / 4.0);
  }

  public int size() {
    return form.ranges().size();
  }

  public BigInteger weight(int item) {
    return form.ranges().get(item).step();
  }

  /** The sum of the items from one up to another. */
  public BigInteger sum(int from, int to) {
    return before[to].subtract(before[from]);
  }

  /** For taking so many from a stretch, after others that weigh {@code base}. */
  public Fit fit(int from, int to, int items, BigInteger base) {
    if (items > to - from) {
      return Fit.NONE;
    }
    BigInteger least = base.add(sum(to - items, to));
    BigInteger greatest = base.add(sum(from, from + items));
    if (least.compareTo(form.limit()) > 0 || greatest.compareTo(form.least()) < 0) {
      return Fit.NONE;
    }
    return least.compareTo(form.least()) >= 0 && greatest.compareTo(form.limit()) <= 0
        ? Fit.ALL
        : Fit.SOME;
  }

  /** The first item from some one on that weighs at most so much, or else {@link #size}. */
  public int firstAtMost(BigInteger most, int from) {
    int low = from;
    int high = size();
    while (low < high && weight(low).compareTo(most) > 0) {
      int middle = (low + high) >>> 1;
      if (weight(middle).compareTo(most) > 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
