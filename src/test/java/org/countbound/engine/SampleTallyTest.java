package org.countbound.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.commons.statistics.inference.AlternativeHypothesis;
import org.apache.commons.statistics.inference.MannWhitneyUTest;
import org.apache.commons.statistics.inference.PValueMethod;
import org.apache.commons.statistics.inference.WilcoxonSignedRankTest;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.tally.Tally;
import org.countbound.problem.Alternative;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Numbers;
import org.countbound.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The four tests on samples, against a listing of all outcomes and against Commons Statistics. */
class SampleTallyTest {
  private static final List<Problem> TESTS =
      List.of(Problem.RANK_SUM, Problem.PERMUTATION, Problem.SIGNED_RANK, Problem.SIGN_FLIP);

  private static Numbers numbers(String values) {
    return Numbers.of(Arrays.stream(values.split(" ")).map(BigDecimal::new).toList());
  }

  private static Count count(ExactTest test, Algorithm algorithm, double epsilon) {
    return Engine.count(test, Options.defaults().withAlgorithm(algorithm).withEpsilon(epsilon));
  }

  private static List<BigDecimal> draw(int size, int kind, Random random) {
    return Stream.generate(
            () ->
                switch (kind) {
                  case 0 -> BigDecimal.valueOf(random.nextInt(-2, 3), 1);
                  case 1 -> BigDecimal.valueOf(random.nextInt(-40, 90), random.nextInt(3));
                  case 2 -> BigDecimal.valueOf(random.nextExponential());
                  default -> BigDecimal.valueOf(random.nextInt(-3, 4), 25 * random.nextInt(-1, 2));
                })
        .limit(size)
        .toList();
  }

  @Test
  void everyTestAgreesWithAListingOfItsOutcomes() {
    for (int seed = 0; seed < 320; seed++) {
      Random random = new Random(seed);
      Problem problem = TESTS.get(seed % 4);
      List<BigDecimal> x = draw(random.nextInt(1, seed % 4 < 2 ? 7 : 11), seed / 4 % 4, random);
      List<BigDecimal> y =
          draw(seed % 4 < 2 ? random.nextInt(1, 7) : x.size(), seed / 4 % 4, random);
      for (Alternative alternative : Alternative.values()) {
        ExactTest test =
            ExactTest.of(problem, Numbers.of(x), Numbers.of(y)).withAlternative(alternative);
        Fraction truth = SampleReference.value(test);
        truth.assertCertified(count(test, Algorithm.AUTO, 1e-9), 1e-9, test.toString());
        for (Algorithm algorithm : seed % 7 == 0 ? Algorithm.values() : new Algorithm[0]) {
          Count count = count(test, algorithm, 0.3);
          truth.assertWithin(count.lowerValue(), count.upperValue(), algorithm + " on " + test);
          if (count.status() != Status.UNSUPPORTED || algorithm == Algorithm.EXACT) {
            truth.assertCertified(count, 0.3, algorithm + " on " + test);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "RANK_SUM, 1.1 2.4 0.7, 2.9 3.3 2.5 4.0, TWO_SIDED, 2, 35",
    "PERMUTATION, 1.1 2.4 0.7, 2.9 3.3 2.5 4.0, LESS, 1, 35",
    "SIGNED_RANK, 1.2 0.4 -0.3 2.1, 0 0 0 0, TWO_SIDED, 1, 4",
    "SIGN_FLIP, 5.2 4.4 3.7, 4.0 4.0 3.0, GREATER, 1, 8",
    // In doubles, 0.1 + 0.2 would miss its tie with 0.3 + 0.
    "PERMUTATION, 0.1 0.2, 0.3 0, GREATER, 4, 6",
    "SIGNED_RANK, 1.1 0.1 5, 0.9 0.3 1, GREATER, 3, 8",
    "SIGNED_RANK, 3 3, 3 3, TWO_SIDED, 1, 1",
    // The mean is 10/3, and no sum is as far below it as 9 is above.
    "PERMUTATION, 9, 0 1, TWO_SIDED, 1, 3"
  })
  void knownValues(
      Problem problem, String x, String y, Alternative alternative, long part, long whole) {
    ExactTest test = ExactTest.of(problem, numbers(x), numbers(y)).withAlternative(alternative);
    Fraction.of(part, whole)
        .assertCertified(count(test, Algorithm.AUTO, 0.01), 1e-15, test.toString());
  }

  /**
   * Its exact methods take no ties. The law is then symmetric, so doubling a tail is the same rule.
   */
  @ParameterizedTest
  @CsvSource({"TWO_SIDED, TWO_SIDED", "LESS, LESS_THAN", "GREATER, GREATER_THAN"})
  void commonsStatisticsAgreesWithoutTies(Alternative alternative, AlternativeHypothesis theirs) {
    Random random = new Random(7);
    for (int size = 8; size < 90; size += 13) {
      double[] x = random.doubles(size, -0.3, 1).toArray();
      double[] y = random.doubles(size / 2 + 9, -0.4, 0.8).toArray();
      assertAgrees(
          ExactTest.of(Problem.RANK_SUM, of(x), of(y)).withAlternative(alternative),
          MannWhitneyUTest.withDefaults()
              .with(PValueMethod.EXACT)
              .with(theirs)
              .test(x, y)
              .getPValue());
      assertAgrees(
          ExactTest.of(Problem.SIGNED_RANK, of(x)).withAlternative(alternative),
          WilcoxonSignedRankTest.withDefaults()
              .with(PValueMethod.EXACT)
              .with(theirs)
              .test(x)
              .getPValue());
    }
  }

  private static Numbers of(double[] values) {
    return Numbers.of(Arrays.stream(values).mapToObj(BigDecimal::valueOf).toList());
  }

  private static void assertAgrees(ExactTest test, double theirs) {
    Count count = count(test, Algorithm.AUTO, 1e-4);
    assertThat(count.status()).isEqualTo(Status.OK);
    assertThat(theirs)
        .isBetween(
            count.lowerValue().doubleValue() * (1 - 1e-9),
            count.upperValue().doubleValue() * (1 + 1e-9));
  }

  @Test
  void onlyADecimalThatEndsIsExact() {
    Count quarter =
        count(ExactTest.of(Problem.SIGNED_RANK, numbers("1.2 0.4 -0.3 2.1")), Algorithm.AUTO, 0);
    assertThat(List.of(quarter.lowerValue(), quarter.upperValue()))
        .containsOnly(new BigDecimal("0.25"));
    Count third =
        count(ExactTest.of(Problem.PERMUTATION, numbers("9"), numbers("0 1")), Algorithm.AUTO, 0);
    assertThat(third.message().orElseThrow()).contains("no finite decimal form");
  }

  @Test
  void aTestThatIsStoppedKeepsRoughBoundsOnBothTails() {
    Random random = new Random(3);
    ExactTest test =
        ExactTest.of(
            Problem.PERMUTATION,
            of(random.doubles(40).toArray()),
            of(random.doubles(55).toArray()));
    AtomicInteger polls = new AtomicInteger();
    Budget brief =
        new Budget(
            System.nanoTime(), Long.MAX_VALUE, Long.MAX_VALUE, () -> polls.incrementAndGet() > 20);
    Tally tally = Tally.of(test, 1e-13, Catalogue.ALL, brief);
    assertThatThrownBy(() -> tally.certify(Algorithm.AUTO, Shelf.NONE))
        .isInstanceOf(CancellationException.class);
    brief.end();
    assertThat(tally.takesRoughCounts()).isTrue();
    tally.countRoughly(0.01, brief);
    Count close = count(test, Algorithm.AUTO, 1e-4);
    assertThat(tally.soFar().lower())
        .isBetween(close.lowerValue().multiply(new BigDecimal("0.98")), close.upperValue());
    assertThat(tally.soFar().upper())
        .isBetween(close.lowerValue(), close.upperValue().multiply(new BigDecimal("1.02")));
  }

  @Test
  void badDataIsRefusedWithItsCause() {
    Numbers two = Numbers.of(1, 2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.of(Problem.RANK_SUM, two, Numbers.of()))
        .withMessageContaining("y is empty");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.of(Problem.SIGN_FLIP, two, Numbers.of(1)))
        .withMessageContaining("in pairs");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.of(Problem.RANK_SUM, two))
        .withMessageContaining("no test of differences");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.of(Problem.SUM, two, two))
        .withMessageContaining("no test of samples");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.fisher(Numbers.of(1, 2, -3, 4), 2))
        .withMessageContaining("table[1][0] is -3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ExactTest.fisher(Numbers.of(1, 2, 3), 2))
        .withMessageContaining("rows of 2");
  }
}
