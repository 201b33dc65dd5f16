package org.countbound.format.sheet;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/** The columns that should, or happen to, hold one value in all rows of an instance. */
final class SharedCells {
  private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]00?$");

  private final Header header;
  private final RecordBuilder record;
  private final IntPredicate isSetting;

  /** The first filled cell of each column. */
  private final String[] first;

  private final BitSet varied = new BitSet();

  /** {@code isSetting} tells the columns that give the instance a field, and so must not vary. */
  SharedCells(Header header, RecordBuilder record, IntPredicate isSetting) {
    this.header = header;
    this.record = record;
    this.isSetting = isSetting;
    first = new String[header.names.size()];
    Arrays.fill(first, "");
  }

  String first(int column) {
    return first[column];
  }

  boolean varies(int column) {
    return varied.get(column);
  }

  void add(Row row, int column) {
    String cell = row.cell(column);
    if (Gaps.isMissing(cell)) {
      return;
    }
    if (first[column].isEmpty()) {
      first[column] = cell;
    } else if (!varied.get(column) && !isSame(cell, first[column])) {
      varied.set(column);
      if (isSetting.test(column)) {
        record.fail(
            RecordFault.invalid(
                "line %s: %s is %s, but was %s; to hold several instances, name them in a column 'instance'"
                    .formatted(
                        row.line(),
                        header.names.get(column),
                        RecordFault.quote(cell),
                        RecordFault.quote(first[column]))));
      }
    }
  }

  private static boolean isSame(String one, String other) {
    return one.equals(other) || withoutZeros(one).equals(withoutZeros(other));
  }

  /** 9.0 is 9, but 9.000 may be nine thousand. */
  private static String withoutZeros(String cell) {
    return cell.endsWith("0") ? ZERO_DECIMALS.matcher(cell).replaceFirst("") : cell;
  }

  /** Gives the record its settings, and hands each other column to the caller. */
  void finish(IntConsumer other) {
    Set<Field> stated = EnumSet.noneOf(Field.class);
    for (int i = 0; i < first.length; i++) {
      String name = header.names.get(i);
      Field field = Field.named(name);
      if (!isSetting.test(i) || first[i].isEmpty()) {
        other.accept(i);
      } else {
        Optional.ofNullable(field).ifPresent(stated::add);
        // The groups that are tested become tags in their own time.
        if (field != null || Field.ofTest(name) != null) {
          record
              .field(name)
              .text(Header.holdsNumber(field) ? header.number(record, name, first[i]) : first[i]);
        }
      }
    }
    header.addLimits(record, stated);
  }
}
