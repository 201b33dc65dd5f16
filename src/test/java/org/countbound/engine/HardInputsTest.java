package org.countbound.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.core.Budget;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.rewrite.Bracket;
import org.countbound.engine.rewrite.Branches;
import org.countbound.engine.rewrite.Coarsening;
import org.countbound.problem.Contingency;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Problem;
import org.countbound.problem.Tuples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Fourier method and {@code auto} where they should hurt. */
class HardInputsTest {
  private static final long LATTICE = 1_000_000_000;

  private static Count count(Instance instance, Algorithm algorithm, double epsilon) {
    return Engine.count(instance, Options.defaults().withAlgorithm(algorithm).withEpsilon(epsilon));
  }

  private static void assertBothCertify(
      Instance instance, BigInteger truth, double epsilon, String what) {
    Reference.assertCertified(
        count(instance, Algorithm.AUTO, epsilon), truth, epsilon, "auto, " + what);
    Reference.assertCertified(
        count(instance, Algorithm.FOURIER, epsilon), truth, epsilon, "fourier, " + what);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-3, 0.3, 10})
  void bothFarTailsAtEveryEpsilon(double epsilon) {
    long[] numbers = RandomInstances.uniform(new Random(2), 150, 200);
    long total = Arrays.stream(numbers).sum();
    for (long threshold :
        new long[] {
          1, 40, total / 50, total / 4, total / 2, total - total / 3, total - 40, total - 1
        }) {
      assertBothCertify(
          Knapsack.of(numbers, threshold),
          Reference.knapsack(numbers, (int) threshold),
          epsilon,
          "knapsack " + threshold);
      assertBothCertify(
          RandomInstances.table(numbers, threshold),
          Reference.table(numbers, (int) threshold),
          epsilon,
          "table " + threshold);
    }
    for (double share : new double[] {0.002, 0.3, 0.7, 0.99, 1}) {
      Instance tuples = RandomInstances.tuples(new Random(3), 40, 5, 40, share);
      assertBothCertify(tuples, Reference.count(tuples), epsilon, "tuples " + share);
    }
  }

  @Test
  void skewedSetsPutMostTuplesBeyondTheMean() {
    long[][] sets = new long[12][];
    Arrays.setAll(
        sets,
        i -> LongStream.range(0, 60).map(entry -> entry == 0 ? 1000 + i : entry % 2).toArray());
    for (long bound : new long[] {3, 12, 13, 900, 1010, 3000}) {
      assertBothCertify(
          Tuples.of(sets, bound), Reference.count(Tuples.of(sets, bound)), 0.001, "bound " + bound);
    }
  }

  /**
   * Each weight is a multiple of 1e9 plus noise, so a capacity between lumps counts as it does for
   * the multiples.
   */
  @ParameterizedTest
  @ValueSource(ints = {60, 400})
  void nearLatticeWeights(int items) {
    Random random = new Random(items);
    long[] multiples = RandomInstances.uniform(random, items, 12);
    long[] weights =
        Arrays.stream(multiples)
            .map(multiple -> multiple * LATTICE + random.nextInt(1000))
            .toArray();
    for (int lumps : new int[] {items / 3, 2 * items, 4 * items}) {
      assertBothCertify(
          Knapsack.of(weights, lumps * LATTICE + LATTICE / 2),
          Reference.knapsack(multiples, lumps),
          0.01,
          "lump " + lumps);
    }
  }

  @Test
  void aThresholdAtTheEdgeOfALumpGoesToAnotherMethod() {
    Random random = new Random(4);
    long[] multiples = RandomInstances.uniform(random, 60, 4);
    long[] weights =
        Arrays.stream(multiples)
            .map(multiple -> multiple * (1L << 50) + 1 + random.nextInt(1000))
            .toArray();
    Instance instance = Knapsack.of(weights, 40L << 50);
    Reference.assertCertified(
        count(instance, Algorithm.AUTO, 0.01), Reference.knapsack(multiples, 39), 0.01, "auto");
    assertThat(count(instance, Algorithm.FOURIER, 0.01).status()).isEqualTo(Status.UNSUPPORTED);
  }

  @Test
  void oneGiantAmongSmallOnes() {
    long[] small = RandomInstances.uniform(new Random(5), 120, 100);
    long giant = 1L << 55;
    long[] weights = LongStream.concat(Arrays.stream(small), LongStream.of(giant)).toArray();
    for (int room : new int[] {0, 500, 3000}) {
      assertBothCertify(
          Knapsack.of(weights, giant + room),
          BigInteger.TWO.pow(120).add(Reference.knapsack(small, room)),
          1e-4,
          "room " + room);
    }
    long[] columns = LongStream.concat(Arrays.stream(small), LongStream.of(9000, 8000)).toArray();
    assertBothCertify(
        RandomInstances.table(columns, 9500L),
        Reference.table(columns, 9500),
        1e-4,
        "two giant columns");
  }

  @Test
  void severalGiantsAmongThousandsAreBranchedOn() {
    long giant = 1L << 55;
    long[] small = RandomInstances.uniform(new Random(9), 2001, 1L << 30);
    small[0] += 1 - Arrays.stream(small).sum() % 2;
    long[] weights =
        LongStream.concat(Arrays.stream(small), LongStream.of(giant, giant, giant, giant, giant))
            .toArray();
    // No giant or one leaves room for all subsets of the rest; two leave room for exactly half.
    Instance instance = Knapsack.of(weights, 2 * giant + Arrays.stream(small).sum() / 2);
    Reference.assertCertified(
        count(instance, Algorithm.AUTO, 0.001),
        BigInteger.valueOf(1 + 5 + 10 / 2).shiftLeft(2001),
        0.001,
        "five giants");
  }

  @Test
  void branchesAddUpToTheCount() {
    Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);
    int checked = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      for (Instance instance :
          RandomInstances.aroundASum(
              random,
              RandomInstances.small(
                  random, seed % 2 == 0 ? Problem.KNAPSACK : Problem.TUPLES, 30))) {
        if (NormalForm.of(SumQuestion.of(instance), null, budget).form() instanceof SumForm form
            && Branches.of(form, budget).isPresent()) {
          Branches branches = Branches.of(form, budget).orElseThrow();
          assertThat(
                  branches.open().stream()
                      .map(Supplier::get)
                      .map(branch -> exactly(branch, budget))
                      .reduce(branches.settled(), BigInteger::add))
              .as("seed %d", seed)
              .isEqualTo(Races.planned(form, budget));
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(300);
  }

  private static BigInteger exactly(Reduction reduction, Budget budget) {
    return reduction.form() == null
        ? reduction.factor()
        : reduction.factor().multiply(Races.planned(reduction.form(), budget));
  }

  @Test
  void equalWeightsWithTheThresholdOnASum() {
    long[] ones = new long[900];
    Arrays.fill(ones, 1);
    long[] weights = Arrays.stream(ones).map(one -> LATTICE + 7).toArray();
    for (long offset = -1; offset <= 1; offset++) {
      assertBothCertify(
          Knapsack.of(weights, 300 * (LATTICE + 7) + offset),
          Reference.knapsack(ones, offset < 0 ? 299 : 300),
          1e-5,
          "offset " + offset);
    }
  }

  @Test
  void thresholdsOnAReachableSumOfLargeWeights() {
    for (int seed = 0; seed < 8; seed++) {
      long[] weights = RandomInstances.uniform(new Random(seed), 34, 1L << 56);
      Instance instance = Knapsack.of(weights, Arrays.stream(weights, 0, 6 + 3 * seed).sum());
      assertBothCertify(
          instance, count(instance, Algorithm.EXACT, 0).upperBound(), 0.001, "seed " + seed);
    }
  }

  @Test
  void fourierAndSweepOverlapWhereNoExactCountExists() {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      double share = 0.05 + 0.07 * seed;
      for (Instance instance :
          List.of(
              RandomInstances.knapsack(RandomInstances.uniform(random, 80, LATTICE), share),
              RandomInstances.tuples(random, 25, 6, LATTICE, share),
              RandomInstances.table(RandomInstances.uniform(random, 12, LATTICE), share))) {
        Count sweep = count(instance, Algorithm.SWEEP, 0.02);
        Count fourier = count(instance, Algorithm.FOURIER, 0.001);
        assertThat(List.of(sweep.status(), fourier.status())).containsOnly(Status.OK);
        assertThat(sweep.lowerBound().max(fourier.lowerBound()))
            .isLessThanOrEqualTo(sweep.upperBound().min(fourier.upperBound()));
      }
    }
  }

  @Test
  void autoTakesHundredsOfWideWeights() {
    Random random = new Random(6);
    List<BigDecimal> weights =
        new ArrayList<>(
            Stream.generate(() -> new BigDecimal(new BigInteger(200, random).shiftLeft(1)))
                .limit(299)
                .toList());
    weights.add(BigDecimal.ONE);
    // The total is odd, so exactly half of all subsets weigh less than half of it.
    BigDecimal half =
        weights.stream().reduce(BigDecimal.ZERO, BigDecimal::add).divide(BigDecimal.valueOf(2));
    Count count = count(Knapsack.of(Numbers.of(weights), half), Algorithm.AUTO, 0.001);
    Reference.assertCertified(count, BigInteger.TWO.pow(299), 0.001, "wide");
    assertThat(count.method()).contains(Algorithm.FOURIER);
  }

  @Test
  void lowBitsMayDecide() {
    Random random = new Random(7);
    BigInteger base = BigInteger.TWO.pow(150);
    long[] noise = RandomInstances.uniform(random, 60, 1L << 40);
    Numbers weights =
        Numbers.of(
            Arrays.stream(noise)
                .mapToObj(low -> new BigDecimal(base.add(BigInteger.valueOf(low))))
                .toList());
    long room = 1L << 40;
    long pairs =
        IntStream.range(0, 60)
            .mapToLong(
                i -> Arrays.stream(noise, 0, i).filter(other -> other + noise[i] <= room).count())
            .sum();
    Count count =
        count(
            Knapsack.of(weights, new BigDecimal(base.shiftLeft(1).add(BigInteger.valueOf(room)))),
            Algorithm.AUTO,
            0.1);
    Reference.assertCertified(count, BigInteger.valueOf(61 + pairs), 0.1, "pairs");
  }

  @Test
  void coarseningBracketsTheCount() {
    Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);
    int checked = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Numbers numbers =
          Numbers.of(
              Stream.generate(
                      () ->
                          new BigDecimal(
                              new BigInteger(
                                  random.nextInt(4) == 0 ? 1 + random.nextInt(80) : 80, random)))
                  .limit(7)
                  .toList());
      BigDecimal threshold = numbers.get(0).add(numbers.get(1)).add(numbers.get(2));
      Form form =
          NormalForm.of(
                  SumQuestion.of(
                      seed % 2 == 0
                          ? Knapsack.of(numbers, threshold)
                          : Contingency.ofFirstRow(threshold, numbers)),
                  null,
                  budget)
              .form();
      if (form != null && !form.isNarrow()) {
        Bracket coarse = Coarsening.of(form, budget);

        assertThat(Races.planned(form, budget))
            .as("seed %d", seed)
            .isBetween(exactly(coarse.fewer(), budget), exactly(coarse.more(), budget));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(150);
  }

  @Test
  void theMemoryLimitNeverChangesTheBounds() {
    Instance instance =
        RandomInstances.knapsack(RandomInstances.uniform(new Random(8), 36, 1L << 40), 0.12);
    Count ample = count(instance, Algorithm.AUTO, 0.01);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (long bytes = 1000; bytes < 1L << 30; bytes *= 4) {
      Count count = Engine.count(instance, Options.defaults().withMemoryBytes(bytes));
      seen.add(count.status());
      if (count.status() == Status.OK) {
        assertThat(List.of(count.lowerBound(), count.upperBound()))
            .containsExactly(ample.lowerBound(), ample.upperBound());
      }
    }
    assertThat(seen).containsExactly(Status.OK, Status.TOO_LARGE);
  }
}
