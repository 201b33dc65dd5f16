package org.countbound.format.sheet;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet, one at a time. */
public interface Rows {
  /** What parts the cells in the text, which says something of their decimal mark. */
  char delimiter();

  /** From here on, a row with a filled cell past this many is faulty. */
  void expect(int columns);

  /** Some of the next rows, which stay next. */
  List<Row> sample() throws IOException;

  @Nullable Row next() throws IOException;
}
