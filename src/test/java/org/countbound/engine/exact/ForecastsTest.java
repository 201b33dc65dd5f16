package org.countbound.engine.exact;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.countbound.engine.Races;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.core.Budget;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.race.ExactPlan;
import org.countbound.problem.Instance;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What the exact plans promise of their memory, their work and their polls. */
class ForecastsTest {
  private static final double MOST_WORK = 3e6;
  private static final double STARTING_WORK = 20_000;

  private final Budget unlimited = holding(Double.POSITIVE_INFINITY);

  private static Budget holding(double bytes) {
    return new Budget(System.nanoTime(), Long.MAX_VALUE, (long) Math.ceil(bytes), () -> false);
  }

  private @Nullable Form form(Instance instance) {
    return NormalForm.of(SumQuestion.of(instance), null, unlimited).form();
  }

  /** The work of a count over its forecast. It may hold only the memory that was forecast. */
  private double overrun(Function<Budget, ExactPlan> planner, double start, String what) {
    Budget tight = holding(planner.apply(unlimited).bytes());
    ExactPlan plan = planner.apply(tight);
    long before = tight.spent();
    assertThatCode(plan.count()::get).as(what).doesNotThrowAnyException();
    return (double) (tight.spent() - before) / (plan.work() + start);
  }

  private static Sum.Builder withCopies(Random random, long heaviest, int copyBits) {
    long[] weights = RandomInstances.uniform(random, 2 + random.nextInt(8), heaviest);
    return Sum.ofWeights(Numbers.of(weights))
        .maxCopies(Numbers.of(RandomInstances.uniform(random, weights.length, 1L << copyBits)));
  }

  private static List<Instance> instances(int seed) {
    Random random = new Random(seed);
    long heaviest = 1L << (2 + random.nextInt(seed % 2 == 0 ? 10 : 30));
    long[] weights =
        RandomInstances.uniform(random, 2 + random.nextInt(seed % 3 == 0 ? 150 : 28), heaviest);
    double share = random.nextDouble();
    int copyBits = 3 + random.nextInt(seed % 4 == 0 ? 45 : 8);
    BigDecimal limit = BigDecimal.valueOf((long) (share * heaviest * (1L << copyBits) / 2));
    int taken = 1 + random.nextInt(Math.min(weights.length, 8));
    return List.of(
        RandomInstances.knapsack(weights, share * share * share),
        RandomInstances.table(weights, share),
        RandomInstances.tuples(random, 2 + random.nextInt(12), 2 + seed % 7, heaviest, share),
        withCopies(random, heaviest, copyBits).atMost(limit).build(),
        withCopies(random, heaviest, copyBits).equalTo(limit).build(),
        Sum.ofWeights(Numbers.of(weights))
            .choose(taken)
            .atMost(BigDecimal.valueOf((long) (share * taken * heaviest)))
            .build());
  }

  @Test
  void everyPlanFitsItsMemoryAndTwiceItsWork() {
    int checked = 0;
    for (int seed = 0; seed < 300; seed++) {
      for (Instance instance : instances(seed)) {
        Form form = form(instance);
        List<ExactPlan> plans = form == null ? List.of() : Races.exact(form, unlimited).plans();
        for (int i = 0; i < plans.size(); i++) {
          int index = i;
          // A plan of no work is one that the mirror image has settled.
          if (plans.get(i).work() > 0 && plans.get(i).work() < MOST_WORK) {
            String what = "seed %d, %s, plan %d".formatted(seed, instance.problem(), i);
            Function<Budget, ExactPlan> planner =
                budget -> Races.exact(requireNonNull(form), budget).plans().get(index);
            // Planning lists short ranges, which may take more than the least plans do.
            Budget tight = holding(plans.get(i).bytes());
            if (catchThrowable(() -> planner.apply(tight)) == null) {
              assertThat(overrun(planner, STARTING_WORK, what)).as(what).isLessThan(2);
              checked++;
            }
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(2500);
  }

  /** A limit of a few weights leaves the sums least like the volume of their simplex. */
  @Test
  void theClippedHalvesStayJustBelowTheirForecast() {
    List<Double> overruns = new ArrayList<>();
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      long[] weights = random.longs(3 + random.nextInt(10), 20_000, 1_000_000).toArray();
      Sum sum =
          Sum.ofWeights(Numbers.of(weights))
              .maxCopies(Numbers.of(random.longs(weights.length, 1, 40).toArray()))
              .equalTo(BigDecimal.valueOf(random.nextLong(1_000_000, 6_000_000)))
              .build();
      if (form(sum) instanceof GeneralForm form
          && ClippedHalves.plan(form, unlimited).work() < MOST_WORK) {
        overruns.add(overrun(budget -> ClippedHalves.plan(form, budget), 0, "seed " + seed));
      }
    }
    assertThat(overruns).hasSizeGreaterThan(150).allMatch(share -> share > 0.5 && share <= 1);
  }

  @Test
  void oneLongRangeIsListedInShortSteps() {
    Sum sum =
        Sum.ofWeights(Numbers.of(1_000_003, 999_983))
            .maxCopies(Numbers.of(3_000_000))
            .equalTo(BigDecimal.valueOf(2_000_000L * 1_000_003))
            .build();
    int[] polls = {0};
    Budget polled = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> ++polls[0] >= 20);
    ExactPlan plan = ClippedHalves.plan((GeneralForm) requireNonNull(form(sum)), polled);
    assertThatThrownBy(plan.count()::get).hasMessageContaining("cancelled");
    // Twenty polls are due before the first range is written out.
    assertThat(polled.spent()).isLessThan(3 * 2_000_000);
  }
}
