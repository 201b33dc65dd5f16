package org.countbound.format.sheet;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.countbound.format.CountText;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberList;
import org.countbound.format.record.NumberText;
import org.countbound.format.record.ProblemSyntax;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;
import org.countbound.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of one test: here its settings and labels, and in a subclass its data. */
abstract class ObservationRows implements HeldRows.Gathering {
  final Header header;
  final ObservationSheet.Columns columns;
  final RecordBuilder record;
  @Nullable Problem test;
  long missing;

  private final SharedCells shared;
  private final ObservationLabels labels;

  // Beside 870, a value such as 1.200 may mean twelve hundred.
  private @Nullable String guess;
  private boolean hasHundreds;

  ObservationRows(Header header, ObservationSheet.Columns columns, RecordBuilder record) {
    this.header = header;
    this.columns = columns;
    this.record = record;
    test = columns.test();
    shared = new SharedCells(header, record, columns.settings()::contains);
    labels = new ObservationLabels(header, columns, record, shared);
  }

  abstract void addData(Row row);

  abstract void finishData();

  /** Whether the rows look like the cells of a table, though no column is named as their counts. */
  boolean lacksCounts() {
    return false;
  }

  @Override
  public final RecordBuilder record() {
    return record;
  }

  @Override
  public final void add(Row row) {
    header.noteShape(row, record);
    boolean namesNoProblem = columns.problem() >= 0 && shared.first(columns.problem()).isEmpty();
    for (int column : columns.settings()) {
      shared.add(row, column);
    }
    labels.add(row);
    if (namesNoProblem && !Gaps.isMissing(row.cell(columns.problem()))) {
      Problem named = ProblemSyntax.testNamed(row.cell(columns.problem()));
      // What a missing value takes with it depends on the test.
      if (missing > 0 && ProblemSyntax.isPaired(named) != ProblemSyntax.isPaired(test)) {
        record.fail(namedLate(row, "the test"));
      }
      test = named;
    }
    addData(row);
  }

  static RecordFault namedLate(Row row, String what) {
    return RecordFault.invalid(
        "line " + row.line() + " is the first to name " + what + "; name it in every row");
  }

  /** A setting's value so far: from its column, from above the header, or from the user. */
  final String setting(String name) {
    for (int column : columns.settings()) {
      if (!shared.first(column).isEmpty() && name.equals(header.settingOf(column))) {
        return shared.first(column);
      }
    }
    return header.setting(name);
  }

  /** A cell as plain digits; null if it is missing, or if it has failed the record. */
  final @Nullable String value(Row row, int column) {
    String cell = row.cell(column);
    if (Gaps.isMissing(cell)) {
      missing++;
      return null;
    }
    hasHundreds |= cell.length() >= 3 && cell.indexOf('.') < 0 && !cell.startsWith("-");
    if (guess == null && header.isGuess(cell)) {
      guess = cell;
    }
    if (header.numbers.standsAsItIs(cell)
        || (test == Problem.RANK_SUM && NumberList.isInfinity(cell))) {
      return cell;
    }
    String subject = "line " + row.line() + ": " + header.names.get(column);
    String number = header.number(record, subject, cell);
    if (NumberText.isNumber(number)) {
      return number;
    }
    record.fail(RecordFault.invalid(subject + " is " + RecordFault.quote(cell) + ", not a number"));
    return null;
  }

  final void noteLeftOut(long count, String noun, String rest) {
    if (count > 0) {
      record.note(Note.ASSUMED, "left out " + CountText.counted(count, noun) + rest);
    }
  }

  /** Notes a choice of groups that the rows have no use for. */
  final void noteUnusedGroups() {
    for (String name : List.of("x_group", "y_group")) {
      if (!setting(name).isEmpty()) {
        record.note(
            Note.ASSUMED, "the test ignores " + name + ", which needs the columns value and group");
      }
    }
  }

  final void refuseFisher() {
    if (test == Problem.FISHER) {
      throw RecordFault.invalid(
          "fisher takes the columns row and column, as in --rename group=row --rename value=column,"
              + " or a table of counts with --input-format table");
    }
  }

  /** Labels by their values if all are numbers, such as the dose 2,5; else by character code. */
  static List<String> sorted(Collection<String> labels) {
    Comparator<String> order =
        labels.stream().allMatch(label -> NumberText.isPlain(label.replace(',', '.')))
            ? Comparator.comparing(label -> NumberText.parse(label.replace(',', '.')))
            : Comparator.naturalOrder();
    return labels.stream().sorted(order).toList();
  }

  static String normalized(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) >= 0x80) {
        return Normalizer.normalize(label, Normalizer.Form.NFC);
      }
    }
    return label;
  }

  @Override
  public final void finish() {
    boolean lacksCounts = lacksCounts();
    shared.finish(column -> labels.finish(column, lacksCounts));
    if (guess != null && hasHundreds) {
      record.note(Note.DOUBT, CellNumbers.guess(guess));
    }
    String alternative = Field.ALTERNATIVE.toString();
    if (columns.settings().stream()
        .noneMatch(i -> alternative.equals(header.settingOf(i)) && !shared.first(i).isEmpty())) {
      header.statedAbove(alternative).ifPresent(record.field(alternative)::text);
    }
    finishData();
  }
}
