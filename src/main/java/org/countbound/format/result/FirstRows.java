package org.countbound.format.result;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The first few rows in the order of the input, as the cells of a table. */
public final class FirstRows implements Serializable {
  private static final int MOST = 5;
  private static final Comparator<Kept> ORDER =
      Comparator.comparing(Kept::source, RowTable::compareNaturally)
          .thenComparing(Kept::threshold, RowTable::compareNaturally)
          .thenComparingDouble(kept -> -kept.epsilon)
          .thenComparing(Kept::algorithm);

  private final List<Kept> rows = new ArrayList<>();

  private record Kept(
      String source,
      String threshold,
      double epsilon,
      String algorithm,
      TableHeads heads,
      List<String> cells)
      implements Serializable {}

  void add(ResultRow row) {
    String source = row.text(Column.SOURCE);
    if (rows.size() < MOST || RowTable.compareNaturally(source, rows.get(MOST - 1).source) <= 0) {
      Function<List<String>, Kept> kept =
          cells ->
              new Kept(
                  source,
                  row.text(Column.THRESHOLD),
                  row.number(Column.EPSILON),
                  row.text(Column.ALGORITHM),
                  TableHeads.of(row),
                  cells);
      if (rows.size() < MOST || ORDER.compare(kept.apply(List.of()), rows.get(MOST - 1)) < 0) {
        keep(List.of(kept.apply(RowTable.cells(row))));
      }
    }
  }

  void merge(FirstRows other) {
    keep(other.rows);
  }

  private void keep(List<Kept> more) {
    rows.addAll(more);
    rows.sort(ORDER);
    rows.subList(Math.min(MOST, rows.size()), rows.size()).clear();
  }

  public int size() {
    return rows.size();
  }

  /** With a line of heads. */
  public List<String> lines() {
    return RowTable.narrowLines(
        rows.stream().map(Kept::cells).toList(),
        rows.stream().map(Kept::heads).reduce(TableHeads.OF_NO_ROWS, TableHeads::and));
  }
}
