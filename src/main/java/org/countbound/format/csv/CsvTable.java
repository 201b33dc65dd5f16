package org.countbound.format.csv;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.countbound.format.record.CellNumbers;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordReader;
import org.countbound.format.sheet.CrossTable;
import org.countbound.format.sheet.Header;
import org.countbound.format.sheet.Row;
import org.countbound.format.text.ByteScanner;
import org.countbound.problem.Problem;

/** CSV that the user says holds one contingency table. */
public final class CsvTable {
  private static final int MOST_ROWS_ABOVE = 20;

  private CsvTable() {}

  /** Its cells, or its cases under the columns row and column. */
  public static RecordReader records(ByteScanner text, String head, Origin origin)
      throws IOException {
    char delimiter = delimiter(head);
    for (Row row : CsvLines.ofHead(head, delimiter).sample(MOST_ROWS_ABOVE)) {
      if (Header.isOfCases(Header.namesIn(row, origin), Problem.CONTINGENCY)) {
        Optional<HeaderPlace> place = HeaderPlace.findAnywhere(head, origin);
        if (place.isPresent()) {
          return place.get().read(text, origin).records();
        }
      }
    }
    return new CrossTable(
        new CsvLines(text, delimiter, InputLimits.TABLE_CELLS),
        head.stripLeading().startsWith("\""),
        origin);
  }

  /** The first that cuts the most rows. Commas come late, since they may group digits. */
  private static char delimiter(String head) throws IOException {
    char best = ',';
    long most = 0;
    for (char delimiter : "\t;, ".toCharArray()) {
      List<Row> rows = CsvLines.ofHead(head, delimiter).sample();
      // Words decide only in a file without numbers.
      long cut =
          rows.stream()
                  .filter(row -> row.cells().stream().skip(1).anyMatch(CellNumbers::isNumber))
                  .count()
              << Integer.SIZE;
      cut += cut > 0 ? 0 : rows.stream().filter(row -> row.filled() > 1).count();
      if (cut > most) {
        best = delimiter;
        most = cut;
      }
    }
    return best;
  }
}
