package org.countbound.format.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The table that ends a run. */
class FirstRowsTest {
  @Test
  void itFitsEightyColumnsAndKeepsWhatTellsRowsApart() {
    FirstRows first = new FirstRows();
    for (double epsilon : new double[] {1e-6, 0.1, 0.03}) {
      first.add(
          new ResultRow()
              .set(Column.ID, "a/long/path/to/an/instance/with/many/parts/test.in")
              .set(Column.THRESHOLD, "10000000000")
              .set(Column.EPSILON, epsilon)
              .set(Column.ALGORITHM, "auto")
              .set(Column.LOWER_BOUND, "12345678901234567890")
              .set(Column.UPPER_BOUND, "12345678901234567890")
              .set(Column.STATUS, "timeout")
              .set(Column.MESSAGE, "a cause: with a colon"));
    }
    assertThat(first.lines())
        .containsExactly(
            "id                      threshold  epsilon   lower_bound   upper_bound  status",
            "...any/parts/test.in  10000000000      0.1  1.234567e+19  1.234568e+19  timeout",
            "...any/parts/test.in  10000000000     0.03  1.234567e+19  1.234568e+19  timeout",
            "...any/parts/test.in  10000000000     1e-6  1.234567e+19  1.234568e+19  timeout");
  }

  private static ResultRow pValue() {
    return new ResultRow()
        .set(Column.ID, "A")
        .set(Column.PROBLEM, "rank-sum")
        .set(Column.INSTANCE_HASH, "0")
        .setTags(new TreeMap<>(Map.of("alternative", "less")))
        .set(Column.LOG10_TOTAL, 0.0)
        .set(Column.PROBABILITY_UPPER_BOUND, 0.5)
        .set(Column.STATUS, "ok");
  }

  @Test
  void aBadRowAmongTestsLeavesThemTheirHeads() {
    FirstRows first = new FirstRows();
    first.add(pValue());
    first.add(new ResultRow().set(Column.ID, "B").set(Column.STATUS, "invalid"));
    assertThat(first.lines().get(0).split(" +"))
        .contains("alternative")
        .doesNotContain("threshold", "share");
  }

  @Test
  void aColumnOfTwoKindsNamesBoth() {
    FirstRows first = new FirstRows();
    first.add(pValue());
    first.add(new ResultRow().set(Column.THRESHOLD, "9").set(Column.STATUS, "ok"));
    assertThat(first.lines().get(0)).contains("threshold/alternative");
  }
}
