package org.countbound.format.sheet;

import java.util.Optional;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberList;
import org.countbound.format.record.ProblemSyntax;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/** The columns x and perhaps y: pairs, differences, or two samples side by side. */
final class SampleRows extends ObservationRows {
  private final NumberList x = new NumberList(Field.X);
  private final NumberList y = new NumberList(Field.Y);
  private final int xColumn;
  private final int yColumn;
  private long lastLine;

  SampleRows(Header header, ObservationSheet.Columns columns, RecordBuilder record) {
    super(header, columns, record);
    xColumn = columns.of(ObservationSheet.Role.X);
    yColumn = columns.of(ObservationSheet.Role.Y);
  }

  @Override
  void addData(Row row) {
    if (columns.instance() < 0 && lastLine > 0 && row.line() > lastLine + 1 && yColumn >= 0) {
      record.note(Note.DOUBT, "the rows on both sides of an empty one are taken as observations");
    }
    lastLine = row.line();
    // Half a pair is of no use, but two samples may differ in length.
    if (ProblemSyntax.isPaired(test)
        && (Gaps.isMissing(row.cell(xColumn))
            || (yColumn >= 0 && Gaps.isMissing(row.cell(yColumn))))) {
      missing++;
      return;
    }
    Optional.ofNullable(value(row, xColumn)).ifPresent(x::text);
    if (yColumn >= 0) {
      Optional.ofNullable(value(row, yColumn)).ifPresent(y::text);
    }
  }

  @Override
  void finishData() {
    boolean paired = ProblemSyntax.isPaired(test);
    noteLeftOut(missing, paired && yColumn >= 0 ? "incomplete pair" : "missing value", "");
    noteUnusedGroups();
    refuseFisher();
    if (test != null && !paired && yColumn < 0) {
      throw RecordFault.invalid(
          test
              + " takes the columns value and group, or x and y; name them as in --rename x=value");
    }
    // Among many short samples, one column adds up too often by chance.
    if ((yColumn >= 0 || columns.instance() < 0)
        && WeightSigns.endsInTotal(x)
        && (yColumn < 0 || WeightSigns.endsInTotal(y))) {
      record.note(
          Note.DOUBT,
          "the last row is taken as an observation, though it could be a row of totals");
    }
    record.put(Field.X.toString(), x);
    if (yColumn >= 0) {
      record.put(Field.Y.toString(), y);
    }
  }
}
