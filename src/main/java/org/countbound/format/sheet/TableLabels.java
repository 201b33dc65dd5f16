package org.countbound.format.sheet;

import java.util.List;
import org.countbound.format.Spelling;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberText;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/**
 * Where the labels of a cross-table end and its counts begin.
 *
 * @param headers the rows above the counts
 * @param margin the first column that holds anything
 * @param start the first column that may hold counts
 * @param shifted whether the header is one cell short
 * @param namedCorner whether the user has called the first column {@code row}
 */
record TableLabels(int headers, int margin, int start, boolean shifted, boolean namedCorner) {
  static TableLabels of(List<Row> rows, Origin origin, RecordBuilder record) {
    int headers =
        (int) rows.stream().takeWhile(row -> isHeader(row, rows.get(rows.size() - 1))).count();
    if (headers == rows.size()) {
      throw noNumbers();
    }
    int margin = rows.stream().mapToInt(TableLabels::firstFilled).min().orElse(0);
    // An empty corner shows that the first row and column are labels, even if they are numbers.
    boolean emptyCorner =
        rows.size() > 2 && firstFilled(rows.get(Math.max(0, headers - 1))) > margin;
    // So does a corner called row, and R leaves it out altogether.
    boolean namedCorner =
        rows.size() > 2
            && Spelling.simplified(origin.nameOf(rows.get(Math.max(0, headers - 1)).cell(margin)))
                .equals("row");
    boolean shifted =
        !emptyCorner
            && rows.size() > Math.max(headers, 2)
            && isOneShort(
                rows.get(Math.max(0, headers - 1)),
                rows.subList(Math.max(1, headers), rows.size()),
                headers > 0);
    if (headers == 0
        && (emptyCorner || namedCorner || shifted || isNumberedHeader(rows, margin, record))) {
      headers = 1;
    }
    int start = margin + (emptyCorner || namedCorner ? 1 : 0);
    while (isLabels(rows.subList(headers, rows.size()), start)) {
      start++;
    }
    return new TableLabels(headers, margin, start, shifted, namedCorner);
  }

  static RecordFault noNumbers() {
    return RecordFault.invalid("the file has no rows of numbers");
  }

  /** Words are a header by themselves, and numbers only if every other row is longer. */
  private static boolean isOneShort(Row header, List<Row> body, boolean ofWords) {
    return (ofWords || header.cells().stream().allMatch(CellNumbers::isNumber))
        && body.stream()
            .limit(ofWords ? 1 : body.size())
            .allMatch(
                row ->
                    header.written() + 1 == row.written()
                        && header.cells().size() < row.cells().size());
  }

  /** Whether the first row, beside labels in words, is a run such as 0, 1, 2. */
  private static boolean isNumberedHeader(List<Row> rows, int margin, RecordBuilder record) {
    List<String> cells = rows.get(0).cells();
    List<String> rest = cells.subList(Math.min(margin + 1, cells.size()), cells.size());
    boolean isRun =
        rows.size() > 2
            && cells.size() == rows.get(1).cells().size()
            && isLabels(rows, margin)
            && rest.stream().allMatch(NumberText::isPlain)
            && Strip.isRun(rest.stream().map(NumberText::parse).toList());
    if (isRun) {
      record.note(
          Note.DOUBT,
          "the first row is taken as labels; to say so, give "
              + Overrides.renaming(cells.get(margin), "row")
              + ", and to count it, add a header");
    }
    return isRun;
  }

  /** Words stand where the last row has numbers. A row of data with one bad cell is no header. */
  private static boolean isHeader(Row row, Row last) {
    return isWords(row)
        || (Totals.mayBeMargin(row.cell(row.cells().size() - 1)) && hasCounts(last));
  }

  static boolean isWords(Row row) {
    return row.cells().stream().noneMatch(CellNumbers::isNumber);
  }

  private static int firstFilled(Row row) {
    return (int) row.cells().stream().takeWhile(String::isEmpty).count();
  }

  private static boolean isLabels(List<Row> body, int column) {
    return column < body.get(0).cells().size() - 1
        && (hasNoNumber(body, column)
            || Totals.mayBeMargin(body.get(body.size() - 1).cell(column)));
  }

  static boolean hasCounts(Row row) {
    return row.cells().stream().skip(1).anyMatch(CellNumbers::isNumber);
  }

  static boolean hasNoNumber(List<Row> body, int column) {
    return body.stream().noneMatch(row -> CellNumbers.isNumber(row.cell(column)));
  }
}
