package org.countbound.format.json;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.countbound.format.csv.CsvLines;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordReader;
import org.countbound.format.sheet.Header;
import org.countbound.format.sheet.Row;
import org.jspecify.annotations.Nullable;

/**
 * A data frame in JSON with an item or an observation in each row. It is read as the same frame
 * would be in CSV.
 */
final class ItemFrame {
  /** The index may say that a row is a total. */
  private record Labelled(String index, List<JsonSpan> cells) {}

  private ItemFrame() {}

  /** Empty unless the object is such a frame, by columns or in pandas' {@code split} form. */
  static Optional<RecordReader> records(JsonSpan object, Origin origin, long line)
      throws IOException {
    List<JsonSpan.Member> members = object.members();
    JsonSpan columns = DataFrameJson.find(members, "columns");
    JsonSpan data = DataFrameJson.find(members, "data");
    boolean split = columns != null && data != null;
    List<String> names = new ArrayList<>();
    for (JsonSpan.Member column : split ? requireNonNull(columns).members() : members) {
      names.add(split ? origin.nameOf(column.value().text()) : column.key());
    }
    // A plain record has x as a list too, and its faults must stay faults.
    JsonSpan x = DataFrameJson.find(members, "x");
    boolean ofTest =
        Header.mayBeOfObservations(names, origin.problem()) && (x == null || x.isObject());
    if (!(Header.isOfItems(names) || ofTest) || (split && members.size() > 3)) {
      return Optional.empty();
    }
    List<Row> rows = new ArrayList<>();
    for (Labelled labelled :
        split
            ? byRows(requireNonNull(data), DataFrameJson.find(members, "index"))
            : byColumns(members)) {
      List<JsonSpan> row = labelled.cells;
      if (row.size() != names.size() || !row.stream().allMatch(JsonSpan::isScalar)) {
        return Optional.empty();
      }
      List<String> cells = new ArrayList<>(List.of(labelled.index));
      for (JsonSpan cell : row) {
        cells.add(cell.isNull() ? "" : cell.text());
      }
      rows.add(new Row(line, cells, cells.size(), null));
    }
    names.add(0, "");
    return rows.isEmpty()
        ? Optional.empty()
        : Header.ofFrame(names, CsvLines.of(rows), origin).gathered();
  }

  private static List<Labelled> byRows(JsonSpan data, @Nullable JsonSpan index) throws IOException {
    List<JsonSpan.Member> labels = index == null ? List.of() : index.members();
    List<Labelled> rows = new ArrayList<>();
    for (JsonSpan.Member row : data.members()) {
      rows.add(
          new Labelled(
              rows.size() < labels.size() ? labels.get(rows.size()).value().text() : "",
              row.value().members().stream().map(JsonSpan.Member::value).toList()));
    }
    return rows;
  }

  private static Collection<Labelled> byColumns(List<JsonSpan.Member> columns) throws IOException {
    Map<String, Labelled> rows = new LinkedHashMap<>();
    for (JsonSpan.Member column : columns) {
      List<JsonSpan.Member> cells = column.value().members();
      for (int i = 0; i < cells.size(); i++) {
        rows.computeIfAbsent(
                column.value().isList() ? String.valueOf(i) : cells.get(i).key(),
                row -> new Labelled(row, new ArrayList<>()))
            .cells
            .add(cells.get(i).value());
      }
    }
    return rows.values();
  }
}
