package org.countbound.format.sheet;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.countbound.format.Spelling;
import org.countbound.format.record.Field;
import org.countbound.format.record.Gaps;
import org.countbound.format.record.Note;
import org.countbound.format.record.NumberList;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.ProblemSyntax;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/** The columns value and group: two samples, or with a column pair, the two halves of pairs. */
final class GroupRows extends ObservationRows {
  private static final int GROUPS_SHOWN = 3;

  private final boolean paired;
  private final int pairColumn;
  private final Map<String, Group> groups = new LinkedHashMap<>(4);
  private String xGroup = "";
  private String yGroup = "";
  private long withoutGroup;
  private long withoutPair;

  /** The values of a group, in a list, or else by their pairs. */
  private record Group(NumberList values, Map<String, String> byPair) {}

  GroupRows(Header header, ObservationSheet.Columns columns, RecordBuilder record, boolean paired) {
    super(header, columns, record);
    this.paired = paired;
    pairColumn = columns.of(ObservationSheet.Role.PAIR);
  }

  @Override
  void addData(Row row) {
    // Only a column can name them later than the first row.
    if (groups.isEmpty() || !columns.settings().isEmpty()) {
      chooseGroups(row);
    }
    String name = normalized(row.cell(columns.of(ObservationSheet.Role.GROUP)));
    boolean chosen = name.equals(xGroup) || name.equals(yGroup);
    if (Gaps.isMissingLabel(name)) {
      withoutGroup++;
    } else if (chosen || groups.containsKey(name) || groups.size() <= GROUPS_SHOWN) {
      Group group =
          groups.computeIfAbsent(
              name, key -> new Group(new NumberList(Field.X), new LinkedHashMap<>()));
      String value =
          chosen || xGroup.isEmpty() || yGroup.isEmpty()
              ? value(row, columns.of(ObservationSheet.Role.VALUE))
              : null;
      if (value != null) {
        add(row, name, group, value);
      }
    }
  }

  private void chooseGroups(Row row) {
    String x = normalized(setting("x_group"));
    String y = normalized(setting("y_group"));
    if (!groups.isEmpty() && !(x.equals(xGroup) && y.equals(yGroup))) {
      record.fail(namedLate(row, "its x_group or y_group"));
    }
    xGroup = x;
    yGroup = y;
  }

  private void add(Row row, String name, Group group, String value) {
    String pair = normalized(row.cell(pairColumn));
    if (!paired) {
      group.values.text(value);
    } else if (Gaps.isMissingLabel(pair)) {
      withoutPair++;
    } else if (group.byPair.put(pair, value) != null) {
      record.fail(
          RecordFault.invalid(
              "line %s gives the pair %s a second value in the group %s; keep one, or name the tests in a column 'instance'"
                  .formatted(row.line(), RecordFault.quote(pair), RecordFault.quote(name))));
    }
  }

  @Override
  void finishData() {
    noteLeftOut(missing, "missing value", "");
    noteLeftOut(withoutGroup, "row", " without a group");
    refuseFisher();
    if (ProblemSyntax.isPaired(test) != paired && test != null && pairColumn >= 0) {
      throw RecordFault.invalid(
          "the file has tests of pairs and of two samples; give each its own");
    }
    if (ProblemSyntax.isPaired(test) && pairColumn < 0) {
      throw RecordFault.invalid(
          test
              + " takes pairs, which value and group do not show; name the column that does, as in"
              + " --rename subject=pair, or give each pair one row, with the columns x and y");
    }
    List<String> names = chosenGroups();
    Group x = requireNonNull(groups.get(names.get(0)));
    Group y = requireNonNull(groups.get(names.get(1)));
    if (paired) {
      matchPairs(x, y);
    }
    for (int i = 0; i < names.size(); i++) {
      Field field = i == 0 ? Field.X : Field.Y;
      NumberList values = (i == 0 ? x : y).values;
      record.label(field + "_group", names.get(i));
      if (values.isEmpty()) {
        throw RecordFault.invalid(
            "the group " + RecordFault.quote(names.get(i)) + " has only missing values");
      }
      record.put(field.toString(), values);
    }
  }

  private void matchPairs(Group x, Group y) {
    x.byPair.forEach(
        (pair, value) -> {
          String partner = y.byPair.get(pair);
          if (partner != null) {
            x.values.text(value);
            y.values.text(partner);
          }
        });
    String column = header.names.get(pairColumn);
    if (x.values.isEmpty()) {
      throw RecordFault.invalid(
          "no value of " + RecordFault.quote(column) + " is in both groups, so there is no pair");
    }
    if (!Spelling.simplified(column).equals("pair")) {
      record.note(
          Note.ASSUMED,
          "the pairs are matched by %s; to say so, give %s"
              .formatted(RecordFault.quote(column), Overrides.renaming(column, "pair")));
    }
    noteLeftOut(
        withoutPair + x.byPair.size() + y.byPair.size() - 2L * x.values.size(),
        "value",
        " without a partner");
  }

  /** The groups of x and of y. */
  private List<String> chosenGroups() {
    for (String chosen : List.of(xGroup, yGroup)) {
      if (!chosen.isEmpty() && !groups.containsKey(chosen)) {
        throw RecordFault.invalid("there is no group " + RecordFault.quote(chosen) + "; " + held());
      }
    }
    if (!xGroup.isEmpty() && !yGroup.isEmpty()) {
      if (xGroup.equals(yGroup)) {
        throw RecordFault.invalid("x_group and y_group are both " + RecordFault.quote(xGroup));
      }
      return List.of(xGroup, yGroup);
    }
    if (groups.size() != 2) {
      throw RecordFault.invalid(
          "there must be two groups, but "
              + held()
              + (groups.size() > 2
                  ? "; choose two, with --set x_group=NAME --set y_group=NAME"
                  : ""));
    }
    List<String> names = sorted(groups.keySet());
    return names.get(1).equals(xGroup) || names.get(0).equals(yGroup)
        ? List.of(names.get(1), names.get(0))
        : names;
  }

  private String held() {
    return "the column 'group' holds "
        + (groups.isEmpty() ? "none" : groups.size() == 1 ? "only " : "")
        + groups.keySet().stream()
            .limit(GROUPS_SHOWN)
            .map(RecordFault::quote)
            .collect(Collectors.joining(", "))
        + (groups.size() > GROUPS_SHOWN ? " and more" : "");
  }
}
