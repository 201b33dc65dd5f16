package org.countbound.format.sheet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Overrides;
import org.jspecify.annotations.Nullable;

/** Tells whether what was given as a cross-table is a list of cases, and how to read that. */
final class CaseList {
  private static final Pattern OF_COUNTS = Pattern.compile("(?i)n|freq(?:uency)?|counts?|len|size");
  private static final int FEWEST_ROWS = 4;
  private static final int MOST_COLUMNS = 100;

  /** Null if the first row may be data. */
  private final @Nullable Row header;

  private final List<Row> body;
  private final int shift;

  /** The columns in which labels repeat, with the number of different ones. */
  private final Map<Integer, Long> repeating = new LinkedHashMap<>();

  private int counts = -1;

  CaseList(List<Row> rows) {
    header = rows.get(0).cells().stream().noneMatch(CellNumbers::isNumber) ? rows.get(0) : null;
    body = rows.subList(header == null ? 0 : 1, rows.size());
    int width = body.stream().mapToInt(Row::written).max().orElse(0);
    shift = header != null && header.written() + 1 == width ? 1 : 0;
    for (int i = shift; i < Math.min(width, MOST_COLUMNS); i++) {
      int column = i;
      long distinct = body.stream().map(row -> row.cell(column)).distinct().count();
      if (namesCounts(nameOf(column)) && column == width - 1) {
        counts = column;
      } else if (distinct > 1 && distinct < body.size()) {
        repeating.put(column, distinct);
      }
    }
  }

  static boolean namesCounts(String name) {
    return OF_COUNTS.matcher(name).matches();
  }

  private String nameOf(int column) {
    return header == null ? "" : header.cell(column - shift);
  }

  boolean hasHeader() {
    return header != null;
  }

  boolean endsInCounts() {
    return counts >= 0;
  }

  /**
   * Whether two columns have so few codes that each pair of them could have had a row. A table with
   * labels of its own for the rows is none such, unless they only name subjects. Numbers may be
   * either, as a frame's are after a filter or a sort, so beside them it takes twice the rows.
   */
  boolean hasCodes(boolean labelled) {
    if (repeating.size() < 2
        || body.size() < FEWEST_ROWS
        || (header == null && body.get(0).written() > 3)) {
      return false;
    }
    long pairs = repeating.values().stream().sorted().limit(2).reduce(1L, Math::multiplyExact);
    if (labelled && !ObservationSheet.namesSubjects(nameOf(0))) {
      return 2 * pairs <= body.size() && holdsNumbers(0);
    }
    return pairs <= Math.max(body.size(), 2L * body.size() - 8);
  }

  private boolean holdsNumbers(int column) {
    return body.stream().allMatch(row -> CellNumbers.isNumber(row.cell(column)));
  }

  /** How to read the file as cases; empty if it has no two columns for that. */
  Optional<String> advice() {
    if (repeating.size() < 2) {
      return Optional.empty();
    }
    if (header == null) {
      return Optional.of(
          "if each line is a case, the header must be row,column or row,column,count");
    }
    List<Integer> sides =
        repeating.entrySet().stream()
            .sorted(Map.Entry.comparingByValue())
            .limit(2)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    boolean eachPairOnce =
        body.stream()
                .map(row -> List.of(row.cell(sides.get(0)), row.cell(sides.get(1))))
                .distinct()
                .count()
            == body.size();
    List<Integer> others =
        IntStream.range(shift, Math.min(header.written() + shift, MOST_COLUMNS))
            .filter(i -> !sides.contains(i) && !nameOf(i).isEmpty())
            .boxed()
            .toList();
    List<Integer> ofCounts =
        endsInCounts()
            ? List.of(counts)
            : others.stream()
                .filter(
                    i ->
                        (eachPairOnce || namesCounts(nameOf(i)))
                            && !ObservationSheet.namesSubjects(nameOf(i))
                            && holdsNumbers(i))
                .toList();
    // Which of several columns are to be crossed is the user's question.
    boolean isOpen =
        others.stream().anyMatch(i -> repeating.containsKey(i) && !ofCounts.contains(i));
    String count = ofCounts.size() == 1 ? nameOf(ofCounts.get(0)) : "NAME";
    return Optional.of(
        "if each line is a case, give "
            + Overrides.renaming(isOpen ? "NAME" : nameOf(sides.get(0)), "row")
            + " "
            + Overrides.renaming(isOpen ? "OTHER" : nameOf(sides.get(1)), "column")
            + (ofCounts.isEmpty() || count.equalsIgnoreCase("count")
                ? ""
                : " " + Overrides.renaming(count, "count")));
  }
}
