package org.countbound.format.sheet;

import java.util.ArrayList;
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
  private static final char END_OF_CELL = 0;
  private static final char END_OF_ROW = 1;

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

  private boolean pack(Row row) {
    int before = packed.length();
    packed.append(row.line()).append(END_OF_CELL).append(row.written()).append(END_OF_CELL);
    for (String cell : row.cells()) {
      if (packed.length() + cell.length() > MOST_PACKED_CHARS
          || cell.indexOf(END_OF_CELL) >= 0
          || cell.indexOf(END_OF_ROW) >= 0) {
        packed.setLength(before);
        return false;
      }
      packed.append(cell).append(END_OF_CELL);
    }
    packed.append(END_OF_ROW);
    return true;
  }

  private Gathering gathering() {
    if (gathering == null) {
      gathering = start.get();
      String text = packed.toString();
      packed.setLength(0);
      packed.trimToSize();
      for (int at = 0; at < text.length(); at++) {
        List<String> cells = new ArrayList<>();
        while (text.charAt(at) != END_OF_ROW) {
          int end = text.indexOf(END_OF_CELL, at);
          cells.add(text.substring(at, end));
          at = end + 1;
        }
        gathering.add(
            new Row(
                Long.parseLong(cells.get(0)),
                cells.subList(2, cells.size()),
                Integer.parseInt(cells.get(1)),
                null));
      }
    }
    return gathering;
  }

  InputRecord build(String id) {
    Gathering all = gathering();
    doubts.forEach(text -> all.record().note(Note.DOUBT, text));
    return all.record().named(id).build(record -> all.finish());
  }
}
