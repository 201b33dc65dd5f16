package org.countbound.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Hopeless instances end in a status, with valid bounds. */
class LimitsTest {
  private static final long[] WEIGHTS = RandomInstances.uniform(new Random(5), 301, 1L << 50);

  /** With an odd total, exactly half of all subsets weigh less than half of it. */
  private static Instance halfOfAllSubsets() {
    long[] weights = WEIGHTS.clone();
    weights[0] += 1 - Arrays.stream(weights).sum() % 2;
    return Knapsack.of(weights, Arrays.stream(weights).sum() / 2);
  }

  private static Options hopeless(Algorithm algorithm) {
    return Options.defaults().withAlgorithm(algorithm).withEpsilon(1e-8);
  }

  @ParameterizedTest
  @EnumSource
  void timeRunsOut(Algorithm algorithm) {
    Count count =
        Engine.count(halfOfAllSubsets(), hopeless(algorithm).withTimeout(Duration.ofMillis(20)));
    assertThat(count.status()).isEqualTo(Status.TIMEOUT);
    assertThat(count.estimate()).isEmpty();
    assertThat(count.message().orElseThrow()).contains("0.02 s", "timeout").doesNotContain("--");
    assertThat(BigInteger.ONE.shiftLeft(300)).isBetween(count.lowerBound(), count.upperBound());
  }

  @ParameterizedTest
  @EnumSource
  void memoryRunsOut(Algorithm algorithm) {
    Count count = Engine.count(halfOfAllSubsets(), hopeless(algorithm).withMemoryBytes(100_000));
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(BigInteger.ONE.shiftLeft(300)).isBetween(count.lowerBound(), count.upperBound());
  }

  @ParameterizedTest
  @EnumSource
  void cancellationStopsTheCount(Algorithm algorithm) {
    assertThatThrownBy(
            () ->
                Engine.count(halfOfAllSubsets(), hopeless(algorithm).withCancellation(() -> true)))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "SWEEP", "FPTAS"})
  void tablesObeyTheLimitsToo(Algorithm algorithm) {
    Instance table = RandomInstances.table(WEIGHTS, 0.3);
    assertThat(Engine.count(table, hopeless(algorithm).withMemoryBytes(1 << 20)).status())
        .isEqualTo(Status.TOO_LARGE);
    assertThat(Engine.count(table, hopeless(algorithm).withTimeout(Duration.ofMillis(1))).status())
        .isEqualTo(Status.TIMEOUT);
  }

  @Test
  void aLimitPastSixtyTwoBitsKeepsRoughBounds() {
    Random random = new Random(1);
    Numbers weights =
        Numbers.of(
            Stream.generate(() -> new BigDecimal(new BigInteger(80, random))).limit(200).toList());
    Count count =
        Engine.count(
            Knapsack.of(weights, new BigDecimal(BigInteger.valueOf(30).shiftLeft(80))),
            hopeless(Algorithm.AUTO).withMemoryBytes(200_000));
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(count.upperBound()).isLessThan(count.lowerBound().shiftLeft(1));
  }

  @Test
  void aLimitThatNoHeapLiftsAdvisesNone() {
    Instance instance =
        Sum.ofWeights(Numbers.of(1, 3, 4, 8))
            .maxCopies(Numbers.of(1L << 40))
            .choose(1L << 39)
            .atMost(BigDecimal.valueOf(1L << 41))
            .build();
    Count count = Engine.count(instance, Options.defaults().withAlgorithm(Algorithm.SWEEP));
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(count.message().orElseThrow()).contains("array").doesNotContain("heap");
  }

  /** Each pair of giants is a level of branching. The timeout only keeps a fault from hanging. */
  @Test
  @Timeout(value = 1, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void nestedBranchesFinish() {
    long[] giants = LongStream.iterate(5000, giant -> 3 * giant).limit(28).toArray();
    long[] small = LongStream.rangeClosed(1, 70).toArray();
    Instance instance =
        Knapsack.of(
            Stream.of(giants, giants, small).flatMapToLong(Arrays::stream).toArray(),
            Arrays.stream(giants).sum() + 900);
    // In base 3, the giants may make 11...1 exactly, in 2^28 ways, or anything less.
    BigInteger ties = BigInteger.ONE.shiftLeft(28);
    BigInteger less = BigInteger.ONE.shiftLeft(56).subtract(ties).shiftRight(1);
    BigInteger truth = less.shiftLeft(70).add(ties.multiply(Reference.knapsack(small, 900)));
    Options options = Options.defaults().withEpsilon(1e-14);
    Reference.assertCertified(Engine.count(instance, options), truth, 1e-14, "nested giants");
  }

  @Test
  void theSweepDeclinesWhatItsPrecisionCannotReach() {
    Options tooFine = Options.defaults().withAlgorithm(Algorithm.SWEEP).withEpsilon(1e-13);
    assertThat(Engine.count(halfOfAllSubsets(), tooFine).status()).isEqualTo(Status.UNSUPPORTED);
    assertThat(Engine.count(RandomInstances.table(WEIGHTS, 0.4), tooFine).status())
        .isEqualTo(Status.UNSUPPORTED);
  }

  @Test
  void anAlgorithmNeverHandsOverToAnother() {
    Options options = Options.defaults();
    Instance wide =
        Knapsack.of(new long[] {Long.MAX_VALUE - 2, Long.MAX_VALUE - 1, 3}, Long.MAX_VALUE);
    assertThat(Engine.count(wide, options.withAlgorithm(Algorithm.SWEEP)).status())
        .isEqualTo(Status.UNSUPPORTED);
    assertThat(
            Engine.count(
                    RandomInstances.table(new long[] {8, 6}, 7L),
                    options.withAlgorithm(Algorithm.STRONG_FPTAS))
                .status())
        .isEqualTo(Status.UNSUPPORTED);
  }
}
