package org.countbound.format.record;

import static java.util.Objects.requireNonNull;

import org.countbound.format.Spelling;

/** Gives a record the fields that it lacks, from its folders and from {@code --set}. */
final class Defaults {
  private Defaults() {}

  static void addTo(Entries record, Notes notes) {
    record.origin.partitions().forEach((key, value) -> compare(record, key, value, notes));
    record.origin.defaults().forEach((key, value) -> add(record, key, value));
  }

  private static void add(Entries record, String key, String value) {
    Field field = Key.of(key).field();
    boolean isTagged =
        record.all.stream()
            .anyMatch(
                entry ->
                    entry.field == null
                        && entry.scalar != null
                        && entry.key.name().strip().equals(key.strip()));
    if (field == null || field == Field.TAGS || isLabel(record, field, value)) {
      if (!isTagged) {
        record.label(key).text(value);
      }
    } else if (field.isReservedList()
        || (!record.has(field) && (field.isReserved() || !isTagged))) {
      record.set(key, value);
    }
  }

  /** A folder such as sets=3 describes its instances, and is no part of them. */
  private static boolean isLabel(Entries record, Field field, String value) {
    return field.isReservedList()
        && (!ListText.isList(value)
            || record.all.stream()
                .anyMatch(
                    own ->
                        own.list != null
                            && requireNonNull(own.field).isReserved()
                            && (own.field == field
                                || (!own.isGap()
                                    && ProblemSyntax.toldBy(own.field)
                                        != ProblemSyntax.toldBy(field)))));
  }

  /** Spark lets the folder win, so a user may expect either. */
  private static void compare(Entries record, String key, String value, Notes notes) {
    Field field = Key.of(record.origin.nameOf(key)).field();
    if (field == null || field == Field.ID || field == Field.TAGS || field.depth() > 0) {
      return;
    }
    String own = record.text(field);
    if (!own.isEmpty() && !agree(field, own, value)) {
      notes.add(
          Note.ASSUMED,
          "the record's own %s, %s, is taken over that of its folder, %s"
              .formatted(field, RecordFault.quote(own), RecordFault.quote(value)));
    }
  }

  private static boolean agree(Field field, String own, String other) {
    if (field == Field.PROBLEM) {
      // Spark writes such a folder from any column of that name.
      return ProblemSyntax.find(other) == null
          || ProblemSyntax.find(other) == ProblemSyntax.find(own);
    }
    try {
      return field.parse(own).compareTo(field.parse(other)) == 0;
    } catch (RecordFault noNumber) {
      return Spelling.simplified(own.replace(".", ""))
          .equals(Spelling.simplified(other.replace(".", "")));
    }
  }
}
