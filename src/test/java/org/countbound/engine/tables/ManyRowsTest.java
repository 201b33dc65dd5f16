package org.countbound.engine.tables;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.cli.Cli;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Count;
import org.countbound.engine.Engine;
import org.countbound.engine.Options;
import org.countbound.engine.Reference;
import org.countbound.engine.Status;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Reals;
import org.countbound.problem.Contingency;
import org.countbound.problem.Instance;
import org.countbound.problem.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with three or more rows, against independent counts. */
class ManyRowsTest {
  private static Count count(Instance table, Algorithm algorithm, double epsilon) {
    return Engine.count(table, Options.defaults().withAlgorithm(algorithm).withEpsilon(epsilon));
  }

  private static Contingency square(int size, long sum) {
    Numbers sums = Numbers.of(LongStream.generate(() -> sum).limit(size).toArray());
    return Contingency.of(sums, sums);
  }

  @Test
  void everyMethodHoldsOnSmallAndLopsidedTables() {
    for (int seed = 0; seed < 28; seed++) {
      long[][] margins = TableReference.margins(seed);
      BigInteger truth = TableReference.count(margins[0], margins[1]);
      Contingency table =
          TableReference.table(seed % 2 == 0 ? margins : new long[][] {margins[1], margins[0]});
      Reference.assertCertified(
          count(table, Algorithm.EXACT, 0.1), truth, 0, "exact, seed " + seed);
      Reference.assertCertified(count(table, Algorithm.AUTO, 0), truth, 0, "auto, seed " + seed);
      double epsilon = seed % 5 == 0 ? 1e-6 : 0.05;
      Reference.assertCertified(
          count(table, Algorithm.FOURIER, epsilon), truth, epsilon, "fourier, seed " + seed);
      Goal wide = new Goal(0);
      Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, Long.MAX_VALUE, () -> false);
      EntropyBounds.offer(TableMargins.of(table, budget), wide, budget);
      assertThat(truth)
          .isBetween(wide.best().orElseThrow().lower(), wide.best().orElseThrow().upper());
    }
  }

  /** MacMahon's formula gives the squares of three rows. */
  @ParameterizedTest
  @ValueSource(longs = {1, 50, 1_000_003, 7_000_000_001L, 123_456_789_012_345L})
  void theSizeOfTheMarginsHardlyMatters(long sum) {
    BigInteger next = BigInteger.valueOf(sum + 1).multiply(BigInteger.valueOf(sum + 2));
    Reference.assertCertified(
        count(square(3, sum), Algorithm.AUTO, 0.01),
        next.multiply(next.add(BigInteger.TWO)).shiftRight(3),
        0.01,
        "sum " + sum);
  }

  /**
   * The wide row makes up whatever the others leave, so each of those is a free choice of columns.
   */
  @ParameterizedTest
  @CsvSource({"1, 1, 1000000000000", "3, 5, 137634302373606", "40, 40, 264013230158509"})
  void smallRowsBesideVastColumns(long one, long other, long vast) {
    long quarter = vast / 4;
    Contingency table =
        Contingency.of(
            Numbers.of(one, other, vast),
            Numbers.of(quarter, quarter, vast + one + other - 2 * quarter));
    Reference.assertCertified(
        count(table, Algorithm.FOURIER, 0.01),
        BigInteger.valueOf((one + 1) * (one + 2) * (other + 1) * (other + 2) / 4),
        0.01,
        table.toString());
  }

  @Test
  void equalSmallRowsBesideVastColumnsKeepASaneTilt() {
    long wide = 27_526_860_474_720L;
    Contingency table =
        Contingency.of(
            Numbers.of(3, 3, 5, 5 * wide + 6),
            Numbers.of(3, 3, 3, 3, 3, wide, wide, wide, wide, wide + 2));
    Reference.assertCertified(
        count(table, Algorithm.FOURIER, 0.1),
        count(table, Algorithm.EXACT, 0).lowerBound(),
        0.1,
        "vast");
  }

  @Test
  void aSparseTableOfManyRowsIsExact() {
    assertThat(count(square(60, 1), Algorithm.AUTO, 0.01).lowerBound())
        .isEqualTo(
            LongStream.rangeClosed(1, 60)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ONE, BigInteger::multiply));
  }

  @Test
  void aTableThatIsTooHardKeepsBoundsThatSayMuch() {
    Count count = Engine.count(square(13, 500), Options.defaults().withMemoryBytes(1 << 20));
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(count.lowerBound().bitLength())
        .isBetween(count.upperBound().bitLength() * 4 / 5, count.upperBound().bitLength());
    Numbers vast = Numbers.of(Collections.nCopies(3, new BigDecimal("1e30")));
    Count wide = count(Contingency.of(vast, vast), Algorithm.AUTO, 0.01);
    assertThat(BigInteger.TEN.pow(120).shiftRight(3))
        .isBetween(wide.lowerBound(), wide.upperBound());
    assertThat(wide.lowerBound()).isGreaterThan(BigInteger.TEN.pow(110));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "EXACT", "FOURIER"})
  void marginsPastTheirLimitAreNamedAsTheCause(Algorithm algorithm) {
    Count count = count(square(3, 3_000_000_000_000_000_000L), algorithm, 0.01);
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(count.message().orElseThrow()).contains("margins", "2^62").doesNotContain("try");
    assertThat(count(square(3, (1L << 62) / 3), Algorithm.AUTO, 0.01).message().orElseThrow())
        .contains("margins")
        .doesNotContain("2^62", "heap");
  }

  @Test
  void anEpsilonThatNoMethodReachesIsNamedAsTheCause() {
    Count count = count(square(3, 1_000_000_000), Algorithm.AUTO, 1e-15);
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    assertThat(count.message().orElseThrow()).endsWith("a larger epsilon").doesNotContain("heap");
    assertThat(count(square(3, 1_000_000_000), Algorithm.AUTO, 1e-3).status()).isEqualTo(Status.OK);
  }

  @Test
  void aRowHasNoThresholdAndZeroMarginsAreDropped() {
    String table = "{'row_sums': [2, 2, 0, 2], 'column_sums': [2, 2, 2]}";
    JsonNode row = Cli.count(table).assertDone().rows().get(0);
    assertThat(row.get("estimate").asText()).isEqualTo("21");
    assertThat(
            Stream.of(
                "threshold",
                "at_least",
                "at_most",
                "log10_total",
                "probability_upper_bound",
                "note"))
        .allMatch(column -> row.get(column).isNull());
    assertThat(Cli.count(table, "--algorithm", "sweep,fptas,strong-fptas").column("status"))
        .containsOnly("unsupported");
    assertThat(Cli.count(table, "--threshold-fraction", "0.5").column("message"))
        .containsExactly("a table with three or more rows has no threshold to move");
    List<String> hashes =
        Cli.count(
                table
                    + "{'table': [[1, 1, 0], [0, 1, 1], [1, 0, 1]]}{'row_sums': [1, 2, 3],"
                    + " 'column_sums': [2, 2, 2]}{'row_sums': [4, 0, 2], 'column_sums': [2, 2,"
                    + " 2]}{'row_sums': [4, 2], 'column_sums': [2, 2, 2]}")
            .column("instance_hash");
    assertThat(hashes.stream().map(hashes::indexOf)).containsExactly(0, 0, 2, 3, 3);
  }

  @Test
  void marginsThatEndInTheirTotalsAreNoted() {
    assertThat(
            Cli.count("{'row_sums': [4, 6, 10], 'column_sums': [3, 7, 10]}").column("note").get(0))
        .contains("the total of the others");
  }

  @Test
  void aSparseTableThatStopsAtOnceStillHasAnUpperBound() {
    Count count = Engine.count(square(100_000, 1), Options.defaults().withMemoryBytes(1000));
    assertThat(count.status()).isEqualTo(Status.TOO_LARGE);
    // The count is 100,000!, which has 456,574 digits.
    assertThat(Reals.log(count.upperValue()) / Reals.LN_10).isBetween(456_574.0, 501_000.0);
  }
}
