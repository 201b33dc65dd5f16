package org.countbound.format.sheet;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.countbound.format.RowStatus;
import org.countbound.format.Spelling;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberList;
import org.countbound.format.record.NumberText;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;
import org.countbound.format.record.RecordReader;
import org.countbound.problem.Problem;
import org.jspecify.annotations.Nullable;

/** The cells of one contingency table, with or without labels and totals. */
public final class CrossTable implements RecordReader {
  private static final String WAY_OUT =
      "; to leave no doubt, label the rows and columns with words, and leave the corner empty";

  private final Rows lines;
  private final boolean quotesLabels;
  private final Origin origin;
  private boolean read;
  private boolean hasCodes;

  /** The first line after some numbers that has only a word. */
  private long dangling;

  /** {@code quotesLabels} says that the first cell stood in quotes, as R writes a label. */
  public CrossTable(Rows lines, boolean quotesLabels, Origin origin) {
    this.lines = lines;
    this.quotesLabels = quotesLabels;
    this.origin = origin;
  }

  @Override
  public @Nullable InputRecord next() throws IOException {
    if (read) {
      return null;
    }
    read = true;
    RecordBuilder record = new RecordBuilder(origin, 1);
    record.named(origin.file());
    record.imply(Problem.CONTINGENCY);
    return record.build(this::fill);
  }

  private void fill(RecordBuilder record) throws IOException {
    NumberList table = record.list(Field.TABLE);
    List<Row> rows = readRows();
    if (rows.isEmpty()) {
      throw TableLabels.noNumbers();
    }
    CaseList cases = new CaseList(rows);
    hasCodes = cases.hasHeader() && cases.hasCodes(false);
    List<Strip> counts;
    try {
      counts = cells(rows, record);
    } catch (RecordFault fault) {
      throw cases
          .advice()
          .filter(
              advice -> fault.status() == RowStatus.INVALID && !fault.text().contains("--rename"))
          .map(fault::advising)
          .orElse(fault);
    }
    for (Row row : rows.subList(0, Math.max(0, rows.size() - counts.size()))) {
      if (Header.testSettingIn(row) != null || Header.settingIn(row, origin) == Field.PROBLEM) {
        record.note(Note.DOUBT, "the count ignores line " + row.line() + "; give it with --set");
      }
    }
    if (looksLong(cases, counts)) {
      record.note(
          Note.DOUBT,
          "the rows are taken as a cross-table, though they look like a list of cases"
              + cases.advice().map(advice -> "; " + advice).orElse(""));
    }
    for (Strip row : counts) {
      table.startList();
      row.cells().forEach(cell -> table.text(cell.toString()));
      table.end();
    }
  }

  /** A list of cases ends in their frequencies, repeats its labels, or holds only a few codes. */
  private boolean looksLong(CaseList cases, List<Strip> rows) {
    List<String> labels =
        rows.stream().map(Strip::label).filter(label -> !label.isEmpty()).toList();
    boolean repeatsLabels = labels.stream().distinct().count() < labels.size();
    boolean coded = cases.hasCodes(!labels.isEmpty() && !Strip.isNumbered(rows));
    if (origin.test() != Problem.FISHER) {
      // Margins are counted of any matrix, so it takes a header too.
      return cases.hasHeader() && (coded || (repeatsLabels && cases.endsInCounts()));
    }
    return cases.endsInCounts()
        || repeatsLabels
        || coded
        || (rows.size() > 4
            && rows.stream()
                .flatMap(row -> row.cells().stream())
                .allMatch(cell -> cell.compareTo(BigDecimal.ONE) <= 0));
  }

  private List<Row> readRows() throws IOException {
    List<Row> rows = new ArrayList<>();
    long cells = 0;
    for (Row row = lines.next(); row != null; row = lines.next()) {
      if (row.fault() != null) {
        throw row.fault();
      }
      cells += row.cells().size();
      // Labels are no cells, and are not yet told from them.
      if (cells > 3L * InputLimits.TABLE_CELLS) {
        throw tooLarge();
      }
      // A title or a footnote.
      if (row.filled() > 1 || CellNumbers.isNumber(row.cell(row.cells().size() - 1))) {
        rows.add(row);
      } else if (dangling == 0
          && !rows.isEmpty()
          && TableLabels.hasCounts(rows.get(rows.size() - 1))) {
        dangling = row.line();
      }
    }
    return rows;
  }

  private static RecordFault tooLarge() {
    return InputLimits.passed(
        "the table has", InputLimits.TABLE_CELLS, "cells; write its margins as JSON");
  }

  private List<Strip> cells(List<Row> rows, RecordBuilder record) {
    TableLabels labels = TableLabels.of(rows, origin, record);
    int headers = labels.headers();
    int margin = labels.margin();
    int start = labels.start();
    List<Row> body = rows.subList(headers, rows.size());
    if (labels.shifted()
        && start == margin
        && !quotesLabels
        && !(TableLabels.isWords(rows.get(headers - 1))
            && Strip.isRun(Strip.across(numbers(body, start, record), 0)))) {
      record.note(
          Note.DOUBT,
          "line "
              + rows.get(headers - 1).line()
              + " has one cell less than the rows, so it and their first column are taken as"
              + " labels");
    }
    int shift = labels.shifted() ? 1 : 0;
    start = Math.max(start, margin + shift);
    List<Strip> strips = numbers(body, start, record);
    noteGap(body, record);
    List<Row> above = rows.subList(0, headers);
    String corner = rows.get(Math.max(0, headers - 1)).cell(margin);
    if (headers == 0 && strips.size() > 2) {
      checkIsNoLabels(strips.get(0).cells(), "first row", start > margin, corner, record);
    }
    List<Strip> columns = new ArrayList<>();
    for (int i = 0; i < strips.get(0).cells().size(); i++) {
      columns.add(new Strip(labelAbove(above, start + i - shift), Strip.across(strips, i)));
    }
    if (columns.size() < 2 || strips.size() < 2) {
      throw RecordFault.invalid(
          "the table has only one row or column of counts; a long list of them must be"
              + " cross-tabulated first");
    }
    if (start == margin && columns.size() > 2) {
      checkIsNoLabels(columns.get(0).cells(), "first column", headers > 0, corner, record);
    } else if (columns.size() > 2
        && !labels.namedCorner()
        && (Strip.isRun(columns.get(0).cells())
            || (headers > 0
                && Strip.isNumbered(strips)
                && Strip.isRising(columns.get(0).cells())))) {
      String name = labelAbove(above, start - shift);
      if (Spelling.simplified(origin.nameOf(name)).equals("row")) {
        columns.remove(0);
      } else {
        record.note(
            Note.DOUBT,
            "the first column of numbers is taken as counts, though it could be labels"
                + asLabels(name));
      }
    }
    List<Strip> kept = Strip.withoutTotals(columns, "column", record);
    if (dangling > 0) {
      record.note(Note.DOUBT, "the count ignores line " + dangling + ", which has no numbers");
    }
    List<Strip> counts =
        Strip.withoutTotals(
            IntStream.range(0, strips.size())
                .mapToObj(i -> new Strip(strips.get(i).label(), Strip.across(kept, i)))
                .toList(),
            "row",
            record);
    if ((long) counts.size() * kept.size() > InputLimits.TABLE_CELLS) {
      throw tooLarge();
    }
    return counts;
  }

  /** Under several rows of headers, a column's label is the lowest that it has. */
  private static String labelAbove(List<Row> headers, int column) {
    return headers.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !cell.isEmpty())
        .reduce("", (upper, lower) -> lower);
  }

  private static void noteGap(List<Row> body, RecordBuilder record) {
    if (IntStream.range(2, body.size() - 1)
        .anyMatch(i -> body.get(i).line() > body.get(i - 1).line() + 1)) {
      record.note(Note.DOUBT, "the rows on both sides of an empty one are taken as one table");
    }
  }

  private List<Strip> numbers(List<Row> body, int start, RecordBuilder record) {
    int width = body.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    for (; width > start + 1 && TableLabels.hasNoNumber(body, width - 1); width--) {
      record.note(Note.DOUBT, "the count ignores a last column without numbers");
    }
    List<String> written =
        body.stream()
            .flatMap(row -> row.cells().stream().skip(start))
            .filter(CellNumbers::isNumber)
            .toList();
    // Counts have decimals only where a program gives them to every cell.
    CellNumbers numbers =
        new CellNumbers(
            lines.delimiter() == ';' || !written.stream().allMatch(cell -> cell.endsWith(".000")));
    written.forEach(numbers::observe);
    written.stream()
        .filter(numbers::isGuess)
        .findFirst()
        .map(CellNumbers::guess)
        .ifPresent(guess -> record.note(Note.DOUBT, guess));
    List<Strip> strips = new ArrayList<>();
    for (Row row : body) {
      List<BigDecimal> cells = new ArrayList<>();
      for (int i = start; i < width; i++) {
        try {
          cells.add(NumberText.parse(numbers.plain(row.cell(i))));
        } catch (RecordFault bad) {
          RecordFault fault = bad.of("cell " + (i + 1) + " of line " + row.line());
          throw strips.isEmpty()
                  && cells.isEmpty()
                  && !CellNumbers.isNumber(row.cell(i))
                  && !Gaps.isMissing(row.cell(i))
              ? fault.advising(
                  "if the labels of the rows and columns are numbers, leave the corner empty"
                      + (i == 0 && !hasCodes
                          ? ", or give " + Overrides.renaming(row.cell(i), "row")
                          : ""))
              : fault;
        }
      }
      strips.add(new Strip(String.join(" ", row.cells().subList(0, start)).strip(), cells));
    }
    return strips;
  }

  private void checkIsNoLabels(
      List<BigDecimal> cells,
      String what,
      boolean otherHasLabels,
      String corner,
      RecordBuilder record) {
    if (Strip.isRun(cells) && (otherHasLabels || cells.get(0).signum() == 0)) {
      throw RecordFault.invalid(
          "the "
              + what
              + " could be labels or counts"
              + (otherHasLabels ? asLabels(corner) : "")
              + WAY_OUT);
    }
    if (otherHasLabels && Strip.isRising(cells)) {
      record.note(
          Note.DOUBT,
          "the " + what + " is taken as counts, though it could be labels" + asLabels(corner));
    }
  }

  /**
   * How to read the numbers under or beside a heading as labels. A list of cases has its own way.
   */
  private String asLabels(String heading) {
    return heading.isEmpty() || hasCodes
        ? ""
        : "; if they are labels, give " + Overrides.renaming(heading, "row");
  }
}
