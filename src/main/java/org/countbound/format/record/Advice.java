package org.countbound.format.record;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.countbound.format.Spelling;

/** What to tell the user of a record or a file that lacks a field. */
public final class Advice {
  private static final int KEYS_SHOWN = 20;

  private Advice() {}

  /**
   * What is wrong with a file or table of these columns, if none of them can hold an instance.
   * {@code isNumber} tells the columns of single numbers.
   */
  public static Optional<String> onColumns(
      List<String> columns, Predicate<String> isNumber, Origin origin) {
    boolean mayBeTest =
        origin.test() != null
            || (columns.stream().anyMatch(name -> Field.named(name) == Field.PROBLEM)
                && columns.stream().noneMatch(name -> Field.ofItems(name) == Field.WEIGHTS));
    if (columns.stream()
        .filter(isNumber.negate())
        .anyMatch(name -> Field.namesData(name) || (mayBeTest && Field.ofTest(name) == Field.X))) {
      return Optional.empty();
    }
    return Optional.of(
        "has none of the columns weights, sets, column_sums and table; its columns are "
            + listed(columns)
            + onLongRows(columns, isNumber, mayBeTest)
                .map(advice -> ", and each row " + advice)
                .orElseGet(
                    () -> {
                      String advice = onLists(columns);
                      return advice.isEmpty()
                          ? onRenaming(
                              columns.stream().filter(isNumber.negate()).toList(),
                              Field.WEIGHTS.toString())
                          : advice;
                    }));
  }

  /** What to do, if a record without an instance is one row of a long table. */
  static Optional<String> onLongRow(Entries record) {
    List<Entry> filled =
        record.all.stream()
            .filter(entry -> !entry.isTag && entry.field != Field.TAGS && !entry.isGap())
            .toList();
    if (filled.stream()
        .anyMatch(
            entry ->
                !entry.isNumber()
                    && (entry.structure != null
                        || (entry.field != null && entry.field.depth() > 0)))) {
      return Optional.empty();
    }
    Set<String> numbers =
        filled.stream()
            .filter(Entry::isNumber)
            .map(entry -> entry.key.name())
            .collect(Collectors.toSet());
    return onLongRows(
        filled.stream().map(entry -> entry.key.name()).toList(),
        numbers::contains,
        ProblemSyntax.testNamed(record.text(Field.PROBLEM)) != null);
  }

  private static Optional<String> onLongRows(
      List<String> keys, Predicate<String> isNumber, boolean mayBeTest) {
    List<String> simple = keys.stream().map(Spelling::simplified).toList();
    List<String> numbers = keys.stream().filter(isNumber).toList();
    String lists;
    if (numbers.stream()
        .anyMatch(
            key -> Field.ofItems(key) == Field.WEIGHTS || Field.named(key) == Field.WEIGHTS)) {
      lists = "item; gather them into the list weights";
    } else if (simple.containsAll(List.of("value", "group"))
        || (mayBeTest && numbers.stream().anyMatch(Field::namesSample))) {
      lists = "observation; gather them into the lists x and y";
    } else if (simple.containsAll(List.of("row", "column"))) {
      lists = "case; gather them into the lists of a table";
    } else {
      return Optional.empty();
    }
    return Optional.of(
        "looks like a single "
            + lists
            + " with GROUP BY and collect_list, as under 'A row for each item' in docs/recipes.md,"
            + " or write the rows as CSV");
  }

  /** How keys that name no list could be made to. */
  static String onLists(List<String> keys) {
    for (Field field : Field.values()) {
      for (String key : keys) {
        if (field.isReservedList() && Spelling.isSlipFor(field.toString(), key)) {
          return "; for " + RecordFault.quote(key) + ", " + didYouMean(key, field);
        }
      }
    }
    return keys.stream().anyMatch(key -> Field.ofTest(key) == Field.X)
        ? "; to test x, name the test as the problem, as in --set problem=rank-sum"
        : "";
  }

  /** The fault of a record that holds no list of any problem. */
  static RecordFault onNoList(Entries record) {
    List<Entry> others =
        record.all.stream()
            .filter(entry -> !entry.isTag && (entry.field == null || !entry.field.isReserved()))
            .toList();
    String advice = onLists(namesOf(others));
    return RecordFault.invalid(
        "the record has none of weights, sets, column_sums and table"
            + (advice.isEmpty() ? onKeys(Field.WEIGHTS, others) : advice));
  }

  static RecordFault onMissing(Field field, Fields record) {
    boolean hasLimitOfSum =
        Stream.of(Field.AT_LEAST, Field.AT_MOST, Field.EQUAL_TO).anyMatch(record::has);
    return RecordFault.invalid(
        field
            + " is missing"
            + (field.isLimit() && hasLimitOfSum
                ? "; at_least, at_most and equal_to are for a sum, so add \"problem\": \"sum\""
                : onOthers(record.others, field)));
  }

  /** Names the keys that were not read, of which one may be meant for one of some fields. */
  static String onOthers(List<Entry> others, Field... lacking) {
    for (Field field : lacking) {
      for (String key : namesOf(others)) {
        if (Spelling.isSlipFor(field.toString(), key)) {
          return "; the record has " + RecordFault.quote(key) + ": " + didYouMean(key, field);
        }
      }
    }
    return onKeys(lacking[0], others);
  }

  /** The same without a look at their spelling. */
  static String onKeys(Field field, List<Entry> others) {
    if (others.isEmpty()) {
      return "";
    }
    for (Entry entry : others) {
      if (entry.items != null && field == Field.WEIGHTS) {
        return entry.items.onNoWeights();
      }
    }
    String simple = Spelling.simplified(field.toString());
    List<Key> fitting =
        others.stream()
            .filter(entry -> field.depth() == 0 ? entry.isNumber() : entry.mayBeList())
            .map(entry -> entry.key)
            .toList();
    List<Key> likely =
        fitting.stream()
            .filter(key -> simple.startsWith(key.simple()) || key.isCondition())
            .toList();
    return "; the record also has "
        + listed(namesOf(others))
        + onRenaming(
            (likely.isEmpty() ? fitting : likely).stream().map(Key::name).toList(),
            field.toString());
  }

  /** Names a key only if no other could be meant, since a wrong one would be counted too. */
  static String onRenaming(List<String> keys, String field) {
    List<String> open = keys.stream().filter(key -> !Notes.isHarmless(key)).toList();
    return keys.isEmpty()
        ? ""
        : ": to read one as %s, rename it, as with %s"
            .formatted(field, Overrides.renaming(open.size() == 1 ? open.get(0) : "NAME", field));
  }

  private static String didYouMean(String key, Field field) {
    return "did you mean '%s'? Then give %s"
        .formatted(field, Overrides.renaming(key, field.toString()));
  }

  static List<String> namesOf(List<Entry> entries) {
    return entries.stream().map(entry -> entry.key.name()).toList();
  }

  static String listed(List<String> keys) {
    return keys.stream().limit(KEYS_SHOWN).map(RecordFault::quote).collect(Collectors.joining(", "))
        + (keys.size() > KEYS_SHOWN ? " and " + (keys.size() - KEYS_SHOWN) + " more" : "");
  }
}
