package org.countbound.format.sheet;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberList;
import org.countbound.format.record.NumberText;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/** The columns row, column and perhaps count, which are cross-tabulated. */
final class CaseRows extends ObservationRows {
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  private final Map<String, Map<String, BigDecimal>> cells = new HashMap<>();
  private final Set<String> columnLabels = new HashSet<>();
  private final int countColumn;
  private long withoutLabel;

  CaseRows(Header header, ObservationSheet.Columns columns, RecordBuilder record) {
    super(header, columns, record);
    countColumn = columns.of(ObservationSheet.Role.COUNT);
  }

  @Override
  void addData(Row row) {
    String rowLabel = normalized(row.cell(columns.of(ObservationSheet.Role.ROW)));
    String columnLabel = normalized(row.cell(columns.of(ObservationSheet.Role.COLUMN)));
    if (Gaps.isMissingLabel(rowLabel) || Gaps.isMissingLabel(columnLabel)) {
      withoutLabel++;
    } else if (!isTooLarge()) {
      columnLabels.add(columnLabel);
      cells
          .computeIfAbsent(rowLabel, first -> new HashMap<>())
          .merge(columnLabel, count(row), BigDecimal::add);
    }
  }

  @Override
  boolean lacksCounts() {
    return countColumn < 0
        && cells.values().stream()
            .flatMap(row -> row.values().stream())
            .allMatch(BigDecimal.ONE::equals);
  }

  private boolean isTooLarge() {
    return (long) cells.size() * columnLabels.size() > InputLimits.TABLE_CELLS;
  }

  private BigDecimal count(Row row) {
    if (countColumn < 0) {
      return BigDecimal.ONE;
    }
    String text = value(row, countColumn);
    BigDecimal count = text == null ? null : NumberText.parse(text);
    if (count != null && count.signum() >= 0 && count.stripTrailingZeros().scale() <= 0) {
      // A count has no decimals, so the point of 1.000 may well group its digits.
      if (header.isGuess(row.cell(countColumn))) {
        record.note(Note.DOUBT, CellNumbers.guess(row.cell(countColumn)));
      }
      return count;
    }
    record.fail(
        RecordFault.invalid(
            "line %s: count is %s, but must be whole and not negative"
                .formatted(row.line(), RecordFault.quote(row.cell(countColumn)))));
    return BigDecimal.ZERO;
  }

  @Override
  void finishData() {
    if (isTooLarge()) {
      throw InputLimits.passed("the cross-table has", InputLimits.TABLE_CELLS, "cells");
    }
    if (cells.isEmpty()) {
      throw RecordFault.invalid("no line has both a row and a column");
    }
    noteLeftOut(withoutLabel, "line", " without a row or a column");
    noteUnusedGroups();

    List<String> rows = checked("row", cells.keySet());
    List<String> across = checked("column", columnLabels);
    if (rows.size() == 2 && across.size() == 2) {
      // A one-sided test is about this cell.
      record.label("first_row", rows.get(0));
      record.label("first_column", across.get(0));
    }
    NumberList table = record.list(Field.TABLE);
    for (String row : rows) {
      Map<String, BigDecimal> own = requireNonNull(cells.get(row));
      table.startList();
      across.forEach(
          column -> table.text(own.getOrDefault(column, BigDecimal.ZERO).toPlainString()));
      table.end();
    }
  }

  /** Sorts the labels of one side, and notes those that may be no category of their own. */
  private List<String> checked(String side, Set<String> labels) {
    List<String> sorted = sorted(labels);
    Map<String, String> byMeaning = new HashMap<>();
    for (String label : sorted) {
      String meaning =
          NumberText.isPlain(label)
              ? NumberText.plain(NumberText.parse(label))
              : SPACES.matcher(label).replaceAll(" ").toLowerCase(Locale.ROOT);
      String twin = byMeaning.put(meaning, label);
      if (twin != null) {
        record.note(
            Note.DOUBT,
            "%s and %s are taken as two %ss"
                .formatted(RecordFault.quote(twin), RecordFault.quote(label), side));
      } else if (Totals.isTotal(label) || (countColumn >= 0 && Totals.mayBeMargin(label))) {
        record.note(
            Note.DOUBT,
            "the %s %s is taken as counts, though it could be totals"
                .formatted(side, RecordFault.quote(label)));
      }
    }
    if (sorted.size() == 1) {
      record.note(
          Note.DOUBT, "the table has only the " + side + " " + RecordFault.quote(sorted.get(0)));
    }
    return sorted;
  }
}
