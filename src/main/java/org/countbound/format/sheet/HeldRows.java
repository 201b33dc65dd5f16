package org.countbound.format.sheet;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Note;
import org.countbound.format.record.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one instance, until its file ends. A file may hold many small instances, whose rows
 * take far less room as text than in a record. So they are gathered late, unless there are many.
 */
final class HeldRows {
  private static final int MOST_PACKED_CHARS = 2000;
  private static final int LINE_BYTES = 5;

  private final Supplier<Gathering> start;
  private final StringBuilder packed = new StringBuilder();
  private List<String> doubts = List.of();
  private @Nullable Gathering gathering;

  /** Makes one instance of rows. */
  interface Gathering {
    RecordBuilder record();

    void add(Row row);

    /** Gives the record what only all rows tell. */
    void finish();
  }

  HeldRows(Supplier<Gathering> start) {
    this.start = start;
  }

  void add(Row row) {
    if (gathering != null || !pack(row)) {
      gathering().add(row);
    }
  }

  void doubt(String text) {
    if (doubts.size() < 10 && !doubts.contains(text)) {
      doubts = Stream.concat(doubts.stream(), Stream.of(text)).toList();
    }
  }

  /** A row is its line, its two widths, and each cell after its length. Most fit in bytes. */
  private boolean pack(Row row) {
    int size = packed.length() + LINE_BYTES + row.written();
    for (String cell : row.cells()) {
      size += cell.length();
    }
    if (size > MOST_PACKED_CHARS) {
      return false;
    }
    for (int i = LINE_BYTES - 1; i >= 0; i--) {
      packed.append((char) ((row.line() >> (i * Byte.SIZE)) & 0xff));
    }
    packed.append((char) row.written()).append((char) row.cells().size());
    for (String cell : row.cells()) {
      packed.append((char) cell.length()).append(cell);
    }
    return true;
  }

  private Gathering gathering() {
    if (gathering == null) {
      gathering = start.get();
      for (int at = 0; at < packed.length(); ) {
        long line = 0;
        for (int i = 0; i < LINE_BYTES; i++) {
          line = (line << Byte.SIZE) | packed.charAt(at++);
        }
        int written = packed.charAt(at++);
        String[] cells = new String[packed.charAt(at++)];
        for (int i = 0; i < cells.length; i++) {
          int end = at + 1 + packed.charAt(at);
          cells[i] = packed.substring(at + 1, end);
          at = end;
        }
        gathering.add(new Row(line, Arrays.asList(cells), written, null));
      }
      packed.setLength(0);
      packed.trimToSize();
    }
    return gathering;
  }

  InputRecord build(String id) {
    Gathering all = gathering();
    doubts.forEach(text -> all.record().note(Note.DOUBT, text));
    return all.record().named(id).build(record -> all.finish());
  }
}
