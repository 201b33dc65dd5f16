package org.countbound.format.result;

import java.io.Serializable;
import java.util.List;

/**
 * The heads that fit some rows of a table. Two columns hold one thing for a count and another for a
 * test or a probability, and an empty cell fits any head.
 */
record TableHeads(boolean thresholds, boolean alternatives, boolean shares, boolean probabilities)
    implements Serializable {
  static final TableHeads OF_NO_ROWS = new TableHeads(false, false, false, false);

  static TableHeads of(ResultRow row) {
    boolean limited = !RowTable.threshold(row).isEmpty();
    boolean test = RowTable.isTest(row);
    boolean shared = row.get(Column.PROBABILITY_UPPER_BOUND) != null;
    boolean probable = RowTable.isProbability(row);
    return new TableHeads(
        limited && !test, limited && test, shared && !probable, shared && probable);
  }

  TableHeads and(TableHeads other) {
    return new TableHeads(
        thresholds || other.thresholds,
        alternatives || other.alternatives,
        shares || other.shares,
        probabilities || other.probabilities);
  }

  List<String> names() {
    return List.of(
        "id",
        either("threshold", thresholds, "alternative", alternatives),
        "epsilon",
        "algorithm",
        "lower_bound",
        "upper_bound",
        share(),
        "status");
  }

  String share() {
    return either("share", shares, "probability", probabilities);
  }

  private static String either(String usual, boolean anyUsual, String other, boolean anyOther) {
    return !anyOther ? usual : anyUsual ? usual + "/" + other : other;
  }
}
