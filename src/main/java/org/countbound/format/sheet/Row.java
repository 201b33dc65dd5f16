package org.countbound.format.sheet;

import java.util.List;
import org.countbound.format.record.RecordFault;
import org.jspecify.annotations.Nullable;

/**
 * Trimmed cells, without the empty ones at the end, or else a fault.
 *
 * @param written how many cells the row had with those
 */
public record Row(long line, List<String> cells, int written, @Nullable RecordFault fault) {
  /** Empty for a column that the row does not have. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }
}
