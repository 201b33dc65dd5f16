package org.countbound.engine.rewrite;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Races;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.Reference;
import org.countbound.engine.SumReference;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.StagedForm;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.SumQuestion;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.countbound.problem.Tuples;
import org.junit.jupiter.api.Test;

/** Each reduction for lumps against brute force, with limits on and beside reachable sums. */
class RewritesKeepTheCountTest {
  private final Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);

  /** Few distinct rests make ties; large ones make lumps that overlap. */
  private static Instance lumpy(Random random) {
    BigInteger unit = new BigInteger(8 + random.nextInt(90), random).add(BigInteger.valueOf(100));
    int restBits = 1 + random.nextInt(random.nextBoolean() ? 3 : unit.bitLength() - 4);
    int most = 1 + random.nextInt(6);
    int divisor = 1 + random.nextInt(3);
    Supplier<BigDecimal> value =
        () -> {
          BigInteger multiple =
              unit.multiply(
                      BigInteger.valueOf(random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(most)))
                  .divide(BigInteger.valueOf(divisor));
          return new BigDecimal(
              multiple
                  .add(new BigInteger(restBits, random))
                  .subtract(new BigInteger(restBits, random)));
        };
    if (random.nextBoolean()) {
      return Knapsack.of(
          Numbers.of(Stream.generate(value).limit(2 + random.nextInt(10)).toList()),
          BigDecimal.ZERO);
    }
    int[] ends = IntStream.rangeClosed(1, 2 + random.nextInt(5)).map(set -> 3 * set).toArray();
    return Tuples.of(
        Numbers.of(Stream.generate(value).limit(3L * ends.length).toList()), ends, BigDecimal.ZERO);
  }

  /** Passes each open form with its count. */
  private void forEachForm(BiConsumer<StagedForm, BigInteger> check) {
    for (int seed = 0; seed < 1500; seed++) {
      Random random = new Random(seed);
      for (Instance instance : RandomInstances.aroundASum(random, lumpy(random))) {
        Reduction whole = NormalForm.of(SumQuestion.of(instance), null, budget);
        if (whole.form() instanceof StagedForm form) {
          check.accept(form, Reference.count(instance).divide(whole.factor()));
        }
      }
    }
  }

  private BigInteger count(Reduction reduction) {
    return reduction.form() == null
        ? reduction.factor()
        : reduction
            .factor()
            .multiply(Reference.count(((StagedForm) reduction.form()).widen(budget)));
  }

  @Test
  void shrinkingKeepsTheCount() {
    int[] checked = new int[2];
    forEachForm(
        (form, truth) ->
            Lumps.in(form, budget)
                .forEach(
                    lumps -> {
                      List<Optional<Reduction>> both = List.of(lumps.between(), lumps.shrunk());
                      for (int i = 0; i < 2; i++) {
                        checked[i] += both.get(i).isPresent() ? 1 : 0;
                        both.get(i)
                            .ifPresent(reduction -> assertThat(count(reduction)).isEqualTo(truth));
                      }
                    }));
    assertThat(Arrays.stream(checked).boxed()).allMatch(count -> count > 200);
  }

  @Test
  void clustersBracketTheCount() {
    int checked = 0;
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      long[] centres = random.longs(2 + seed % 2, 0, 100_000).toArray();
      long[] weights =
          IntStream.range(0, 24)
              .mapToLong(i -> centres[i % centres.length] + random.nextInt(4))
              .toArray();
      for (Instance instance : RandomInstances.aroundASum(random, Knapsack.of(weights, 0))) {
        Reduction whole = NormalForm.of(SumQuestion.of(instance), null, budget);
        Optional<Bracket> bracket =
            whole.form() instanceof SumForm form ? Clusters.of(form, budget) : Optional.empty();
        if (bracket.isPresent()) {
          BigInteger fewer = count(bracket.get().fewer());
          assertThat(Reference.count(instance).divide(whole.factor()))
              .isBetween(fewer, count(bracket.get().more()));
          if (bracket.get().fewer().form() instanceof SumForm withMasses) {
            Goal goal = new Goal(seed % 2 == 0 ? 0.3 : 1e-4);
            Races.task(withMasses, goal, Algorithm.SWEEP, budget).race().run();
            Enclosure swept = bracket.get().fewer().apply(goal.best().orElseThrow(), budget);
            assertThat(fewer).isBetween(swept.lower(), swept.upper());
            checked++;
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(100);
  }

  /** A large epsilon lets the lumps overlap, so that both error terms are needed. */
  @Test
  void squeezingChangesTheCountByNoMoreThanItsTerms() {
    int gained = 0;
    int lost = 0;
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      long[] weights =
          IntStream.range(0, 400)
              .mapToLong(i -> 100_000L * (1 + i % 2) + random.nextInt(5))
              .toArray();
      long limit = Arrays.stream(weights).filter(weight -> random.nextInt(3) == 0).sum();
      StagedForm form =
          (StagedForm)
              requireNonNull(
                  NormalForm.of(SumQuestion.of(Knapsack.of(weights, limit)), null, budget).form());
      Lumps lumps = Lumps.in(form, budget).findFirst().orElseThrow();
      Lumps.Squeeze squeeze = lumps.squeezed(1).orElse(null);
      if (squeeze != null && gained + lost < 8) {
        BigInteger change =
            exactly(squeeze.reduction()).subtract(exactly(lumps.shrunk().orElseThrow()));
        assertThat(change).isBetween(squeeze.lost().negate(), squeeze.gained());
        gained += change.signum() > 0 ? 1 : 0;
        lost += change.signum() < 0 ? 1 : 0;
      }
    }
    assertThat(List.of(gained, lost)).allMatch(count -> count > 0);
  }

  private BigInteger exactly(Reduction reduction) {
    return reduction.factor().multiply(Races.planned(requireNonNull(reduction.form()), budget));
  }

  @Test
  void branchesOfAnyWidthAddUp() {
    AtomicInteger wide = new AtomicInteger();
    forEachForm(
        (form, truth) ->
            Branches.of(form, budget)
                .ifPresent(
                    branches -> {
                      assertThat(
                              branches.open().stream()
                                  .map(Supplier::get)
                                  .map(this::count)
                                  .reduce(branches.settled(), BigInteger::add))
                          .isEqualTo(truth);
                      wide.addAndGet(form.isNarrow() ? 0 : 1);
                    }));
    assertThat(wide).hasValueGreaterThan(100);
  }

  @Test
  void branchesOfSubsetsAddUpAndStayBelowTheirCeilings() {
    int[] checked = new int[2];
    for (int seed = 0; seed < 150; seed++) {
      int zeros = seed % 3 * 5;
      for (Sum sum :
          SumReference.aroundSums(
              seed,
              random ->
                  Sum.ofWeights(
                          Numbers.of(
                              LongStream.range(0, 18)
                                  .map(
                                      i ->
                                          i < 2
                                              ? random.nextInt(2001) - 1000
                                              : i < 2 + zeros ? 7 : random.nextInt(15))
                                  .toArray()))
                      .choose(2 + random.nextInt(5)))) {
        Reduction whole = NormalForm.of(SumQuestion.of(sum), null, budget);
        List<Optional<Branches>> both =
            whole.form() instanceof GeneralForm form
                ? List.of(SubsetBranches.of(form, budget), SubsetGiants.of(form, budget))
                : List.of();
        for (int kind = 0; kind < both.size(); kind++) {
          if (both.get(kind).isPresent()) {
            Branches branches = both.get(kind).get();
            List<BigInteger> counts =
                branches.open().stream()
                    .map(Supplier::get)
                    .map(part -> part.form() == null ? part.factor() : exactly(part))
                    .toList();
            assertThat(counts.stream().reduce(branches.settled(), BigInteger::add))
                .isEqualTo(SumReference.value(sum).above().toBigIntegerExact());
            IntStream.range(0, counts.size())
                .forEach(
                    i -> assertThat(counts.get(i)).isLessThanOrEqualTo(branches.ceilings().get(i)));
            checked[kind]++;
          }
        }
      }
    }
    assertThat(Arrays.stream(checked).boxed()).allMatch(count -> count > 100);
  }

  @Test
  void aGridBracketsTheCountOnAndBesideASum() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      long[] weights = RandomInstances.uniform(random, 14, 500);
      int capacity = (int) Arrays.stream(weights).limit(6).sum() + seed % 3 - 1;
      Reduction whole = NormalForm.of(SumQuestion.of(Knapsack.of(weights, capacity)), null, budget);
      Bracket bracket =
          Coarsening.onGrid((SumForm) Objects.requireNonNull(whole.form()), 1 + seed % 40, budget);
      List<BigInteger> sides =
          Stream.of(bracket.fewer(), bracket.more())
              .map(
                  side ->
                      (side.form() == null ? BigInteger.ONE : Races.planned(side.form(), budget))
                          .multiply(side.factor())
                          .multiply(whole.factor()))
              .toList();
      assertThat(Reference.knapsack(weights, capacity))
          .as("seed %d", seed)
          .isBetween(sides.get(0), sides.get(1));
      assertThat(seed % 40 > 0 || sides.get(0).equals(sides.get(1)))
          .as("a grid of 1 rounds nothing")
          .isTrue();
    }
  }

  /** A large epsilon can ask for a grid that is wider than all sums. */
  @Test
  void theWidestGridRoundsEveryWeightOutOrToNothing() {
    long unit = 1L << 59;
    Reduction whole =
        NormalForm.of(
            SumQuestion.of(Knapsack.of(new long[] {unit + 1, unit + 2, 2 * unit}, 2 * unit + 2)),
            null,
            budget);
    Bracket bracket =
        Coarsening.onGrid((SumForm) Objects.requireNonNull(whole.form()), Long.MAX_VALUE, budget);
    assertThat(bracket.fewer()).isEqualTo(new Reduction(BigInteger.ONE, null));
    assertThat(bracket.more()).isEqualTo(new Reduction(BigInteger.valueOf(8), null));
  }
}
