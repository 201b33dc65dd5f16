package org.countbound.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.Reference;
import org.countbound.engine.core.Budget;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.form.TableForm;
import org.countbound.engine.race.ExactPlan;
import org.countbound.problem.Instance;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Each exact method on its own, since the engine only ever runs the cheapest. */
class ExactPlansTest {
  private final Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);

  @Test
  void allAgreeWithTheReference() {
    int checked = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      long[] numbers =
          RandomInstances.uniform(random, 2 + random.nextInt(16), 1 + random.nextInt(30));
      double share = random.nextDouble();
      for (Instance instance :
          List.of(
              RandomInstances.knapsack(numbers, share),
              RandomInstances.table(numbers, share),
              RandomInstances.tuples(random, 7, 2 + seed % 4, 4 + seed % 30, share))) {
        Reduction reduction = NormalForm.of(SumQuestion.of(instance), null, budget);
        BigInteger truth = Reference.count(instance);
        for (ExactPlan plan : plans(reduction.form())) {
          assertThat(plan.count().get().multiply(reduction.factor()))
              .as("seed %d", seed)
              .isEqualTo(truth);
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(1500);
  }

  private List<ExactPlan> plans(@Nullable Form form) {
    if (form instanceof SumForm sums) {
      return List.of(
          DenseCounts.plan(sums, budget),
          MeetInTheMiddle.plan(sums.stages(), 0, sums.limit(), budget),
          SparseHalves.plan(sums, budget));
    }
    return form instanceof TableForm table
        ? List.of(DenseCounts.plan(table, budget), InclusionExclusion.plan(table, budget))
        : List.of();
  }
}
