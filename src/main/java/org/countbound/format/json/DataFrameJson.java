package org.countbound.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.countbound.format.Spelling;
import org.countbound.format.json.JsonSpan.Member;
import org.countbound.format.record.Advice;
import org.countbound.format.record.Field;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.ListText;
import org.countbound.format.record.Notes;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordFault;
import org.jspecify.annotations.Nullable;

/**
 * JSON as data frames and scripts write it, split into records. Only an object that is no record as
 * it stands comes here, so none can change its meaning.
 */
final class DataFrameJson {

  /** Stands for a list that is not read, and gets the note that it would. */
  private static final JsonSpan UNREAD = JsonSpan.of("[0, 0]");

  private static final Pattern ABOUT_THE_FILE =
      Pattern.compile("schema|meta(?:data)?|info|index(?:names)?|columnnames");
  private static final int MOST_SHARED = 100;
  private static final int LONGEST_SHARED_BYTES = 1000;

  /** A record, which is put together when it is needed, and where its text starts. */
  record Row(int offset, Source source) {}

  /** Gives the keys and values of a record. */
  @FunctionalInterface
  interface Source {
    List<Member> get() throws IOException;
  }

  private DataFrameJson() {}

  /** The records that an object holds; none if it has no known shape. */
  static List<Row> rows(JsonSpan object, Origin origin) throws IOException {
    List<Member> members = object.members();
    for (Member member : members) {
      Field field = Field.named(member.key());
      if (field != null && field.depth() > 0 && !member.value().isScalar()) {
        return byColumns(object, members, field.depth(), member.value());
      }
    }
    for (Member member : members) {
      // A broken record must not give way to a part of itself, such as its solution.
      if (Field.namesItems(member.key())
          ? !holdsRecords(member.value(), Field::namesData)
          : Field.namesList(member.key()) && Field.named(member.key()) != Field.TABLE) {
        return List.of();
      }
    }
    JsonSpan names = find(members, "columns");
    JsonSpan data = find(members, "data");
    if (names != null
        && data != null
        && !holdsRecords(data, key -> Field.namesData(key) || Field.ofTest(key) == Field.X)) {
      return split(names, data, members, origin);
    }
    List<Row> rows = wrapped(members, Field::namesData);
    if (!rows.isEmpty()) {
      return rows;
    }
    // The key x is too common to count while any other reading is open.
    JsonSpan samples = find(members, Field.X.toString());
    return samples == null
        ? wrapped(members, Field::namesSample)
        : samples.isScalar() ? List.of() : byColumns(object, members, 1, samples);
  }

  /** Pandas' default, with an object for each column, or a list for each beside one of ids. */
  private static List<Row> byColumns(
      JsonSpan object, List<Member> columns, int depth, JsonSpan lists) throws IOException {
    JsonSpan ids = find(columns, "id");
    // Without ids, lists of weights beside a list of capacities may be one multidimensional
    // knapsack.
    if (lists.isList() && (ids == null || !ids.isList())) {
      return List.of();
    }
    List<Member> cells = lists.members();
    boolean nested = false;
    for (Member cell : cells) {
      // Where the field is a list of lists, so must a cell be.
      boolean deepEnough =
          depth == 1
              || !cell.value().isList()
              || cell.value().members(1).stream().anyMatch(inner -> inner.value().isList());
      nested |= holdsList(cell.value()) && deepEnough;
    }
    if (lists.isList() && !nested) {
      return List.of();
    }
    Map<String, List<Member>> rows = new LinkedHashMap<>();
    long total = 0;
    for (Member column : columns) {
      List<Member> own = column.value().members();
      total += own.size();
      if (column.value().isScalar()
          || column.value().isList() != lists.isList()
          || (lists.isList() && own.size() != cells.size())) {
        return List.of();
      }
      if (total > InputLimits.NUMBERS) {
        throw InputLimits.passed("the frame has", InputLimits.NUMBERS, "cells; write JSON Lines");
      }
      for (int i = 0; i < own.size(); i++) {
        rows.computeIfAbsent(
                lists.isList() ? String.valueOf(i) : own.get(i).key(), row -> new ArrayList<>())
            .add(new Member(column.key(), own.get(i).value()));
      }
    }
    boolean isNumbering = isNumbering(rows.keySet());
    // An object of single weights is a list of named items, not a column.
    boolean anyList =
        rows.values().stream().flatMap(List::stream).anyMatch(cell -> holdsList(cell.value()));
    return anyList
        ? rows.entrySet().stream()
            .map(
                row ->
                    new Row(
                        object.from(),
                        () -> withDefaults(row.getValue(), idFrom(row.getKey(), isNumbering))))
            .toList()
        : List.of();
  }

  private static boolean holdsList(JsonSpan cell) {
    return cell.isList()
        || (cell.bytes()[cell.from()] == '"'
            && ListText.isList(
                new String(
                    cell.bytes(),
                    cell.from() + 1,
                    Math.min(100, cell.to() - cell.from() - 1),
                    UTF_8)));
  }

  /** Pandas' {@code split}: the names of the columns, and a list of cells for each row. */
  private static List<Row> split(JsonSpan columns, JsonSpan data, List<Member> outer, Origin origin)
      throws IOException {
    List<String> names = new ArrayList<>();
    for (Member name : columns.members(InputLimits.FIELDS)) {
      names.add(origin.nameOf(name.value().text()));
    }
    Optional<String> lack = Advice.onColumns(names, name -> false, origin);
    if (lack.isPresent()) {
      throw RecordFault.invalid("the frame " + lack.get());
    }
    List<Member> shared = new ArrayList<>();
    for (Member member : outer) {
      if (!member.value().equals(columns) && !member.value().equals(data)) {
        share(member, shared);
      }
    }
    JsonSpan index = find(outer, "index");
    List<String> labels = new ArrayList<>();
    for (Member label : index == null ? List.<Member>of() : index.members()) {
      labels.add(label.value().isScalar() ? label.value().text() : "");
    }
    List<Member> cells = data.members();
    boolean isNumbering = labels.size() != cells.size() || isNumbering(labels);
    return IntStream.range(0, cells.size())
        .mapToObj(
            i ->
                new Row(
                    cells.get(i).value().from(),
                    () -> {
                      List<Member> defaults = new ArrayList<>(shared);
                      defaults.addAll(idFrom(isNumbering ? "" : labels.get(i), isNumbering));
                      return withDefaults(
                          named(names, cells.get(i).value().members(names.size() + 1)), defaults);
                    }))
        .toList();
  }

  /** An index of whole numbers is pandas' own, even after a filter or a sort, and names nothing. */
  private static boolean isNumbering(Collection<String> index) {
    return index.stream().allMatch(label -> label.matches("\\d*"));
  }

  private static List<Member> idFrom(String label, boolean isNumbering) {
    return isNumbering ? List.of() : List.of(new Member("id", JsonSpan.ofText(label)));
  }

  private static List<Member> named(List<String> names, List<Member> cells) {
    if (cells.size() != names.size()) {
      throw RecordFault.invalid(
          "the row does not have one cell for each of the " + names.size() + " columns");
    }
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Member(names.get(i), cells.get(i).value()))
        .toList();
  }

  /** Records in lists under keys, or each under a key of its own. They share the other fields. */
  private static List<Row> wrapped(List<Member> members, Predicate<String> ofRecord)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    List<Member> shared = new ArrayList<>();
    for (Member member : members) {
      JsonSpan value = member.value();
      if (holdsRecords(value, ofRecord)) {
        for (Member record : value.members()) {
          rows.add(row(record, shared));
        }
      } else if (hasKey(value, ofRecord) || member.key().matches("\\d+")) {
        rows.add(row(member, shared));
      } else {
        share(member, shared);
      }
    }
    return rows;
  }

  /** Adds what an outer field means for each record. */
  private static void share(Member member, List<Member> shared) throws IOException {
    JsonSpan value = member.value();
    if (Field.named(member.key()) == Field.ID || shared.size() >= MOST_SHARED) {
      return;
    }
    if (value.isScalar() || !ABOUT_THE_FILE.matcher(Spelling.simplified(member.key())).matches()) {
      shared.add(
          value.to() - value.from() <= LONGEST_SHARED_BYTES
              ? member
              : new Member(member.key(), UNREAD));
      return;
    }
    for (Member fact : value.members(MOST_SHARED)) {
      Field field = Field.named(fact.key());
      if ((field != null && field != Field.ID && field != Field.TAGS)
          || Notes.isCondition(fact.key(), fact.value().text())) {
        shared.add(new Member(member.key(), UNREAD));
        return;
      }
    }
  }

  private static List<Member> withDefaults(List<Member> own, List<Member> defaults) {
    List<Member> members = new ArrayList<>(own);
    for (Member fallback : defaults) {
      if (find(members, fallback.key()) == null) {
        members.add(fallback);
      }
    }
    return members;
  }

  private static Row row(Member record, List<Member> shared) {
    return new Row(
        record.value().from(),
        () -> {
          if (!record.value().isObject()) {
            throw RecordFault.invalid("expected a JSON object among the records");
          }

          List<Member> defaults = new ArrayList<>(shared);
          if (!record.key().isEmpty()) {
            defaults.add(new Member("id", JsonSpan.ofText(record.key())));
          }
          return withDefaults(record.value().members(), defaults);
        });
  }

  private static boolean holdsRecords(JsonSpan value, Predicate<String> ofRecord)
      throws IOException {
    if (!value.isScalar() && !hasKey(value, ofRecord)) {
      for (Member member : value.members(MOST_SHARED)) {
        if (hasKey(member.value(), ofRecord)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean hasKey(JsonSpan value, Predicate<String> wanted) throws IOException {
    return value.isObject()
        && value.members(InputLimits.FIELDS).stream().map(Member::key).anyMatch(wanted);
  }

  static @Nullable JsonSpan find(List<Member> members, String key) {
    String wanted = Spelling.simplified(key);
    return members.stream()
        .filter(member -> Spelling.simplified(member.key()).equals(wanted))
        .map(Member::value)
        .findFirst()
        .orElse(null);
  }
}
