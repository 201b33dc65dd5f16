package org.countbound.format.sheet;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.countbound.format.Spelling;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Note;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/**
 * What a test's rows hold beside their values: signs of further tests, and of rows that are no
 * data.
 */
final class ObservationLabels {
  private static final int MOST_KEPT = 100_000;

  /** Names of columns that only tell observations apart. A data frame leaves its index unnamed. */
  private static final Pattern OF_OBSERVATIONS =
      Pattern.compile(
          "(?:sample|subject|patient|participant|pair|rep(?:licate)?|obs(?:ervation)?|row)?(?:id|name|no|number)?|index|unnamed:0");

  private final Header header;
  private final ObservationSheet.Columns columns;
  private final RecordBuilder record;
  private final SharedCells shared;

  /** In a file that is one instance, each column's values, until one of them repeats. */
  private final Map<Integer, Set<String>> distinct = new HashMap<>(0);

  ObservationLabels(
      Header header, ObservationSheet.Columns columns, RecordBuilder record, SharedCells shared) {
    this.header = header;
    this.columns = columns;
    this.record = record;
    this.shared = shared;
    if (columns.instance() < 0) {
      columns.labels().forEach(column -> distinct.put(column, new HashSet<>()));
    }
  }

  void add(Row row) {
    for (int column : columns.labels()) {
      String cell = row.cell(column);
      shared.add(row, column);
      if (Totals.mayBeStatistic(cell) && shared.varies(column)) {
        record.note(
            Note.DOUBT, "the row " + RecordFault.quote(cell) + " is taken as an observation");
      }
      Set<String> seen = distinct.get(column);
      if (seen != null
          && !cell.isEmpty()
          && (seen.size() < MOST_KEPT ? !seen.add(cell) : seen.contains(cell))) {
        distinct.remove(column);
      }
    }
  }

  /** A column with one value is a tag, and any other may have been meant to count. */
  void finish(int column, boolean lacksCounts) {
    if (shared.first(column).isEmpty()) {
      return;
    }
    String name = header.names.get(column);
    String ignoring =
        "the test ignores "
            + (name.isEmpty() ? "a column without a name" : RecordFault.quote(name));
    boolean namesObservations = OF_OBSERVATIONS.matcher(Spelling.simplified(name)).matches();
    boolean repeats = columns.instance() < 0 && !distinct.containsKey(column);
    if (columns.of(ObservationSheet.Role.ROW) >= 0
        && columns.of(ObservationSheet.Role.COUNT) < 0
        && (CaseList.namesCounts(name)
            || (lacksCounts && !namesObservations && CellNumbers.isNumber(shared.first(column))))) {
      record.note(
          Note.ASSUMED,
          "each line is taken as one subject; if %s counts them, give %s"
              .formatted(RecordFault.quote(name), Overrides.renaming(name, "count")));
    } else if (!shared.varies(column)) {
      if (!name.isEmpty()) {
        record.label(name, shared.first(column));
      }
    } else if (repeats) {
      record.note(
          Note.UNREAD,
          ignoring
              + "; to test each of its values, "
              + (name.isEmpty()
                  ? "name it 'instance'"
                  : "give " + Overrides.renaming(name, "instance")));
    } else if (!namesObservations) {
      record.note(Note.UNREAD, ignoring);
    }
  }
}
