package org.countbound.spark.parquet;

import java.io.IOException;
import java.util.List;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Steps through the rows of a Parquet file, feeding some of its columns to a converter. */
final class RowCursor {
  private final ParquetFile file;
  private final MessageType columns;
  private final GroupConverter root;
  private int nextGroup;
  private long row;
  private long rowsLeftInGroup;
  private boolean startsGroup;
  private Runnable readRow = CallbackGroupConverter.NOTHING;

  /** Starts at the row group that holds {@code firstRow}, counted from 0. */
  RowCursor(ParquetFile file, List<Type> columns, GroupConverter root, long firstRow) {
    this.file = file;
    this.columns = new MessageType(file.schema().getName(), columns);
    this.root = root;
    while (nextGroup < file.rowGroups().size()
        && row + file.rowGroups().get(nextGroup).getRowCount() <= firstRow) {
      row += file.rowGroups().get(nextGroup++).getRowCount();
    }
  }

  /** Moves to the next row; false at the end of the file. */
  boolean advance() {
    startsGroup = rowsLeftInGroup == 0;
    while (rowsLeftInGroup == 0) {
      if (nextGroup == file.rowGroups().size()) {
        return false;
      }
      rowsLeftInGroup = file.rowGroups().get(nextGroup++).getRowCount();
    }
    rowsLeftInGroup--;
    row++;
    return true;
  }

  /** The number of the current row, counted from 1. */
  long row() {
    return row;
  }

  /** The bytes of the current row group's columns that are read, before or after unpacking. */
  long groupBytes() {
    return file.rowGroups().get(nextGroup - 1).getColumns().stream()
        .filter(chunk -> columns.containsPath(chunk.getPath().toArray()))
        .mapToLong(chunk -> Math.max(chunk.getTotalSize(), chunk.getTotalUncompressedSize()))
        .sum();
  }

  boolean startsGroup() {
    return startsGroup;
  }

  /** Decodes the current row. Every earlier row of its group must have been decoded. */
  void decode() throws IOException {
    if (startsGroup) {
      readRow = file.rows(nextGroup - 1, columns, root);
    }
    readRow.run();
  }
}
