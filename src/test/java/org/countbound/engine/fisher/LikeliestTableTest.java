package org.countbound.engine.fisher;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.countbound.engine.Count;
import org.countbound.engine.Engine;
import org.countbound.engine.Fraction;
import org.countbound.engine.Options;
import org.junit.jupiter.api.Test;

/** A table that no other is likelier than has the p-value 1, before any method runs. */
class LikeliestTableTest {
  private static boolean isSettled(long[][] table) {
    return Crosstab.of(FisherReference.test(table), FisherMethodsTest.unlimited()).isEmpty();
  }

  private static long[][] table(int rows, int columns, IntBinaryOperator cell) {
    long[][] table = new long[rows][];
    Arrays.setAll(
        table, i -> IntStream.range(0, columns).mapToLong(j -> cell.applyAsInt(i, j)).toArray());
    return table;
  }

  @Test
  void justTheTablesWhosePValueIsOneAreSettled() {
    Random random = new Random(1);
    int settled = 0;
    for (int trial = 0; trial < 1500; trial++) {
      long[][] table =
          FisherReference.draw(2 + trial % 3, 2 + trial % 4, 5 + trial % 13, 0, random);
      Fraction truth = FisherReference.twoSided(table);
      assertThat(isSettled(table))
          .as(Arrays.deepToString(table))
          .isEqualTo(truth.part().equals(truth.whole()));
      settled += isSettled(table) ? 1 : 0;
    }
    assertThat(settled).isBetween(300, 1200);
  }

  @Test
  void equalCellsGiveOneAtAnySize() {
    Count count =
        Engine.count(FisherReference.test(table(150, 150, (i, j) -> 7)), Options.defaults());
    assertThat(count.lowerValue()).isEqualByComparingTo("1");
    assertThat(isSettled(table(1000, 1000, (i, j) -> 2_000_000_000))).isTrue();
  }

  @Test
  void cellsNeedNotBeEqualOrNearTheirMeans() {
    assertThat(isSettled(table(150, 170, (i, j) -> (i + j) % 2 + 4))).isTrue();
    assertThat(isSettled(table(300, 300, (i, j) -> i == j ? 1 : 0))).isTrue();
    // Products of a row's and a column's factor, rounded down.
    assertThat(isSettled(table(200, 150, (i, j) -> (i + 3) * (j * j + 5) / 97))).isTrue();
    assertThat(isSettled(table(150, 150, (i, j) -> i + j == 0 ? 100 : i * j == 0 ? 9 : 0)))
        .isTrue();
  }

  @Test
  void twoCellsAmongManyCanMakeATableLessLikely() {
    assertThat(isSettled(table(150, 150, (i, j) -> i == j && i < 2 ? 102 : 100))).isFalse();
  }

  /** With n in each cell, a table that is d off is about exp(2 d^2 / n) times less likely. */
  @Test
  void theToleranceIsNotPassed() {
    long even = 1_000_000_000_000L;
    for (long off : new long[] {30, 224, 230, 1000}) {
      assertThat(isSettled(new long[][] {{even + off, even - off}, {even - off, even + off}}))
          .as("%d off", off)
          .isEqualTo(off < 224);
    }
  }
}
