package org.countbound.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.Races;
import org.countbound.engine.SumReference;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.form.Chances;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.Range;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.race.ExactPlan;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each exact plan for a general form, and the count in doubles, against brute force with limits on
 * and beside reachable sums.
 */
class GeneralPlansTest {
  private final Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);

  /** Passes each general form with its count. */
  private void forEachForm(
      int seeds, Function<Random, Sum.Builder> choices, BiConsumer<GeneralForm, BigInteger> check) {
    int checked = 0;
    for (int seed = 0; seed < seeds; seed++) {
      for (Sum sum : SumReference.aroundSums(seed, choices)) {
        SumQuestion question = SumQuestion.of(sum);
        Reduction whole = NormalForm.of(question, null, budget);
        if (whole.form() instanceof GeneralForm form) {
          check.accept(
              form, SumReference.value(sum).above().toBigIntegerExact().divide(whole.factor()));
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(seeds);
  }

  private static Sum.Builder withCopies(Random random) {
    int size = 2 + random.nextInt(4);
    return Sum.ofWeights(Numbers.of(random.longs(size, -3, 2 + random.nextInt(12)).toArray()))
        .maxCopies(Numbers.of(random.longs(size, 1, 30).toArray()));
  }

  private static Sum.Builder subsets(Random random) {
    return Sum.ofWeights(Numbers.of(random.longs(14, 0, 3 + random.nextInt(60)).toArray()))
        .choose(1 + random.nextInt(8));
  }

  @Test
  void bothWaysForFewWeightsAndTheClippedHalvesAreExact() {
    forEachForm(
        120,
        GeneralPlansTest::withCopies,
        (form, truth) -> {
          for (ExactPlan plan :
              Stream.concat(bothWays(form).stream(), Stream.of(ClippedHalves.plan(form, budget)))
                  .toList()) {
            assertThat(plan.count().get()).as("%s", form).isEqualTo(truth);
          }
        });
  }

  /** These counts take many planes, and each bounded weight doubles the amounts. */
  @Test
  void digitsAndPolynomialsAgreeOnHugeSums() {
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      BigInteger limit = new BigInteger(40 + 5 * trial, random);
      List<Range> ranges =
          LongStream.of(1 + trial % 3, 4, 6, 9, 10, 15)
              .mapToObj(
                  weight ->
                      new Range(
                          BigInteger.valueOf(weight),
                          limit.divide(BigInteger.valueOf(weight * (1 + random.nextInt(3))))))
              .toList();
      BigInteger least = limit.subtract(new BigInteger(trial % 2 * 30, random));
      List<ExactPlan> plans =
          bothWays(
              (GeneralForm) GeneralForm.reduce(List.of(), ranges, least, limit, budget).form());
      assertThat(plans.get(0).count().get()).isPositive().isEqualTo(plans.get(1).count().get());
    }
  }

  @Test
  void theSearchIsExact() {
    forEachForm(
        100,
        GeneralPlansTest::subsets,
        (form, truth) ->
            assertThat(SubsetSearch.plan(form, budget).count().get()).isEqualTo(truth));
  }

  @Test
  void smallCountsInDoublesAreExact() {
    for (Function<Random, Sum.Builder> choices :
        List.<Function<Random, Sum.Builder>>of(
            GeneralPlansTest::withCopies,
            GeneralPlansTest::subsets,
            random -> withCopies(random).choose(2 + random.nextInt(9)))) {
      forEachForm(
          80,
          choices,
          (form, truth) ->
              assertThat(RoundedCounts.bounds(form, budget))
                  .as("%s", form)
                  .isEqualTo(Enclosure.exactly(truth)));
    }
  }

  private Enclosure inDoubles(GeneralForm form) {
    Goal goal = new Goal(Double.MAX_VALUE);
    catchThrowable(new RoundedCounts(form, goal, budget)::advance);
    return goal.best().orElseThrow();
  }

  /**
   * The doubles are whole numbers here, so without its term for rounding a count would claim to be
   * exact.
   */
  @Test
  void largeCountsNeedTheTermForRounding() {
    for (int seed = 0; seed < 20; seed++) {
      Sum sum =
          Sum.ofWeights(Numbers.of(new Random(seed).longs(100, 1, 30).toArray()))
              .maxCopies(Numbers.of(1 + seed % 8))
              .equalTo(BigDecimal.valueOf(600))
              .build();
      GeneralForm form = (GeneralForm) NormalForm.of(SumQuestion.of(sum), null, budget).form();
      Enclosure bounds = inDoubles(form);
      assertThat(DenseCounts.plan(form, budget).count().get())
          .isBetween(bounds.lower(), bounds.upper());
      assertThat(bounds.isWithin(1e-12)).isTrue();
    }
  }

  /**
   * From 60 rare items on, the probability underflows, and without its term would be bounded by 0.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 30, 70})
  void chancesNeedTheTermForUnderflow(int rare) {
    Sum sum =
        Sum.ofWeights(Numbers.of(LongStream.range(0, 80).map(i -> 2 + i % 2).toArray()))
            .probabilities(Numbers.of(List.of(new BigDecimal("1.234e-7"))))
            .atLeast(BigDecimal.valueOf(2L * rare))
            .atMost(BigDecimal.valueOf(2L * rare + 1))
            .build();
    SumQuestion question = SumQuestion.of(sum);
    Reduction whole =
        NormalForm.of(question, new Chances(question, question.masses(), budget), budget);
    Enclosure bounds = inDoubles((GeneralForm) whole.form());
    assertThat(SparseHalves.plan((GeneralForm) whole.form(), budget).count().get())
        .isBetween(bounds.lower(), bounds.upper());
    assertThat(bounds.isWithin(1e-12)).isEqualTo(rare < 60);
  }

  private List<ExactPlan> bothWays(GeneralForm form) {
    return Stream.of(
            FewWeights.byDigits(Races.exact(form, budget)),
            FewWeights.byPolynomials(Races.exact(form, budget)))
        .flatMap(List::stream)
        .toList();
  }
}
