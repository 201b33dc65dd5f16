package org.countbound.engine.exact;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.PolledOps;
import org.countbound.engine.core.Product;
import org.countbound.engine.form.TableForm;
import org.countbound.engine.race.ExactPlan;
import org.countbound.engine.race.Task;

/**
 * Counts tables by inclusion and exclusion over the columns that overflow. Without column limits
 * there are {@code binomial(R + n - 1, n - 1)} first rows, and each overflow takes {@code s + 1}
 * from R. The cost grows with the number of distinct subset sums, whatever their size.
 */
public final class InclusionExclusion {
  private InclusionExclusion() {}

  public static List<ExactPlan> plans(Task<TableForm, Goal> task) {
    return List.of(plan(task.form(), task.budget()));
  }

  static ExactPlan plan(TableForm form, Budget budget) {
    // A column as wide as the target cannot overflow.
    Map<BigInteger, Integer> repeats = new LinkedHashMap<>();
    form.columns().stream()
        .filter(column -> column.compareTo(form.target()) < 0)
        .forEach(
            column -> {
              repeats.merge(column, 1, Integer::sum);
              budget.touch(100);
            });
    double sumsPossible = form.target().doubleValue() + 1;
    double sums = 1;
    double work = 0;
    for (int times : repeats.values()) {
      work += sums * (times + 1) * SparseCounts.WORK_PER_TERM;
      sums = Math.min(sums * (times + 1), sumsPossible);
    }
    double columns = form.columns().size();
    double words = columns * form.target().bitLength() / Long.SIZE;
    work += sums * (columns * 25 + words * words);
    double productBits = columns * (form.target().bitLength() + Integer.SIZE);
    double bytes =
        productBits
            + 3 * sums * (SparseCounts.BYTES_PER_SUM + (columns + form.target().bitLength()) / 8);
    return new ExactPlan(work, bytes, () -> count(form, repeats, budget));
  }

  private static BigInteger count(TableForm form, Map<BigInteger, Integer> repeats, Budget budget) {
    SparseCounts overflows = new SparseCounts(form.target(), 0, budget);
    repeats.forEach((column, times) -> overflows.addItems(column.add(BigInteger.ONE), times, -1));
    int dividers = form.columns().size() - 1;
    BigInteger sum = BigInteger.ZERO;
    for (SparseCounts.Term term : overflows.terms()) {
      if (term.ways().signum() != 0) {
        sum =
            sum.add(
                PolledOps.multiply(
                    term.ways(),
                    productAbove(form.target().subtract(term.value()), dividers, budget),
                    budget));
      }
    }
    return PolledOps.divide(sum, productAbove(BigInteger.ZERO, dividers, budget), budget)[0];
  }

  /** {@code (base + 1) (base + 2) ... (base + factors)}. */
  private static BigInteger productAbove(BigInteger base, int factors, Budget budget) {
    Product product = new Product(budget);
    for (int i = 1; i <= factors; i++) {
      product.times(base.add(BigInteger.valueOf(i)));
    }
    return product.value();
  }
}
