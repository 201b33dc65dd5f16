package org.countbound.format.record;

import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.countbound.problem.Contingency;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Numbers;

/** Makes a contingency table, or Fisher's test, of a record's fields. */
final class TableBinding {
  /** Keys that restrict the cells of a table, but say nothing new of items. */
  private static final Pattern OF_CELLS =
      Pattern.compile("(?:is)?(?:binary|zeroone|boolean|symmetric)|zerodiagonal|structuralzeros");

  private TableBinding() {}

  static Contingency contingency(Fields record) {
    noteRestrictions(record);
    if (record.has(Field.TABLE)
        || (record.mentions(Field.TABLE) && !record.mentions(Field.COLUMN_SUMS))) {
      Margins margins = marginsOfCells(record);
      return Contingency.of(margins.rowSums(), margins.columnSums());
    }
    Numbers columnSums = record.list(Field.COLUMN_SUMS).numbers();
    if (!record.mentions(Field.ROW_SUMS)) {
      return Contingency.ofFirstRow(
          record.standIn(Advice.onMissing(Field.ROW_SUMS, record)), columnSums);
    }
    Contingency table = Contingency.of(record.list(Field.ROW_SUMS).numbers(), columnSums);
    if (table.rows() > 2 && Margins.endInTotals(table)) {
      record.notes.add(
          Note.DOUBT,
          "the last row sum and column sum are taken as margins, though each is the total of the"
              + " others");
    }
    return table;
  }

  static ExactTest fisher(Fields record) {
    noteRestrictions(record);
    return ExactTest.fisher(
        record.list(Field.TABLE).numbers(), marginsOfCells(record).columnSums().size());
  }

  private static void noteRestrictions(Fields record) {
    record.tags.forEach(
        (key, value) -> {
          if (OF_CELLS.matcher(Key.of(key).simple()).matches()
              && !value.matches("(?i)|false|no|0|NaN")) {
            record.notes.ignored(key);
          }
        });
  }

  private static Margins marginsOfCells(Fields record) {
    NumberList table = record.list(Field.TABLE);
    Numbers cells = table.numbers();
    Margins margins = Margins.ofCells(cells, table.ends());
    if (Margins.endsInTotals(cells, table.ends())) {
      record.notes.add(
          Note.DOUBT,
          "the last row or column is taken as counts, though it is the sum of the others");
    }
    checkAgainstCells(record, Field.ROW_SUMS, margins.rowSums());
    checkAgainstCells(record, Field.COLUMN_SUMS, margins.columnSums());
    return margins;
  }

  private static void checkAgainstCells(Fields record, Field field, Numbers fromCells) {
    if (record.has(field)) {
      Numbers stated = record.list(field).numbers();
      if (stated.size() != fromCells.size()
          || IntStream.range(0, stated.size())
              .anyMatch(i -> stated.get(i).compareTo(fromCells.get(i)) != 0)) {
        throw RecordFault.invalid(
            field + " does not match the cells of table; give one or the other");
      }
    }
  }
}
