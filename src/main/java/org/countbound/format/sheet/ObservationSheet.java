package org.countbound.format.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.countbound.format.Spelling;
import org.countbound.format.record.Field;
import org.countbound.format.record.ListText;
import org.countbound.format.record.ProblemSyntax;
import org.countbound.format.record.RecordBuilder;
import org.countbound.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A sheet with one observation of a test in each row: a value and its group, x and perhaps y, or
 * the row and column of a subject in a cross-table.
 */
final class ObservationSheet extends GatheredSheet {
  /** A whole sample of three-digit numbers looks like one number with grouped digits. */
  private static final Pattern LIST_OR_GROUPED =
      Pattern.compile("-?\\d{1,3}(?:[ ,]\\d{3}){2,99}|\\d{3} \\d{3}");

  /** Fields that hold for a whole test, beside its problem and epsilon. */
  static final List<String> SETTINGS = List.of("alternative", "x_group", "y_group");

  private static final Pattern OF_SUBJECTS =
      Pattern.compile("(?:subject|patient|participant|pair)(?:id|name|no|number)?|id");

  private final Layout layout;
  private final Map<Role, Integer> roles = new EnumMap<>(Role.class);
  private final Columns columns;

  /** How the rows hold a test. */
  enum Layout {
    SIDE_BY_SIDE,
    GROUPS,
    PAIRED_GROUPS,
    CASES;

    List<Role> roles() {
      return switch (this) {
        case SIDE_BY_SIDE -> List.of(Role.X, Role.Y);
        case GROUPS -> List.of(Role.VALUE, Role.GROUP);
        case PAIRED_GROUPS -> List.of(Role.VALUE, Role.GROUP, Role.PAIR);
        case CASES -> List.of(Role.ROW, Role.COLUMN, Role.COUNT);
      };
    }
  }

  /** What a column holds, under the name that it has. */
  enum Role {
    X,
    Y,
    VALUE,
    GROUP,
    PAIR,
    ROW,
    COLUMN,
    COUNT;

    int indexIn(List<String> names) {
      return Header.indexOf(names, name().toLowerCase(Locale.ROOT));
    }
  }

  /**
   * What each column holds; -1 for one that is not there.
   *
   * @param labels the columns that have no role and hold no setting
   * @param test the one that the file's records have unless they name their own
   */
  record Columns(
      Map<Role, Integer> roles,
      int problem,
      int instance,
      List<Integer> settings,
      List<Integer> labels,
      @Nullable Problem test) {
    int of(Role role) {
      return roles.getOrDefault(role, -1);
    }
  }

  /** {@code first} is the problem of the first row that has one. */
  ObservationSheet(Header header, @Nullable Problem test, @Nullable Problem first) {
    super(header, "observations");
    List<String> names = header.names;
    boolean paired = ProblemSyntax.isPaired(first);
    if (takesCases(names, first)) {
      layout = Layout.CASES;
    } else if (!hasGroups(names) || (paired && hasX(names))) {
      layout = Layout.SIDE_BY_SIDE;
    } else {
      layout = paired ? Layout.PAIRED_GROUPS : Layout.GROUPS;
    }
    layout.roles().forEach(role -> roles.put(role, role.indexIn(names)));
    if (layout == Layout.PAIRED_GROUPS && Role.PAIR.indexIn(names) < 0) {
      List<String> ofSubjects = names.stream().filter(ObservationSheet::namesSubjects).toList();
      roles.put(Role.PAIR, ofSubjects.size() == 1 ? names.indexOf(ofSubjects.get(0)) : -1);
    }
    List<Integer> settings = new ArrayList<>();
    List<Integer> labels = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Field field = Field.named(names.get(i));
      if (field == Field.PROBLEM || field == Field.EPSILON || settingNamed(names.get(i)) != null) {
        settings.add(i);
      } else if (!roles.containsValue(i) && i != instanceColumn) {
        labels.add(i);
      }
    }
    columns = new Columns(roles, header.indexOf("problem"), instanceColumn, settings, labels, test);
  }

  static boolean namesSubjects(String name) {
    return OF_SUBJECTS.matcher(Spelling.simplified(name)).matches();
  }

  /** The one of {@link #SETTINGS} that a name means, if any. */
  static @Nullable String settingNamed(String name) {
    return SETTINGS.stream()
        .filter(setting -> Spelling.simplified(setting).equals(Spelling.simplified(name)))
        .findFirst()
        .orElse(null);
  }

  static boolean hasGroups(List<String> names) {
    return Role.VALUE.indexIn(names) >= 0 && Role.GROUP.indexIn(names) >= 0;
  }

  static boolean hasX(List<String> names) {
    return Role.X.indexIn(names) >= 0;
  }

  /** A plate's wells have rows and columns too, so those count only if no samples are meant. */
  static boolean takesCases(List<String> names, @Nullable Problem problem) {
    return Role.ROW.indexIn(names) >= 0
        && Role.COLUMN.indexIn(names) >= 0
        && (problem == Problem.FISHER
            || problem == Problem.CONTINGENCY
            || (problem == null && !hasGroups(names) && !hasX(names)));
  }

  @Override
  boolean holdsData(int column) {
    return Stream.of(Role.X, Role.Y, Role.VALUE, Role.COUNT)
        .anyMatch(role -> columns.of(role) == column);
  }

  @Override
  void checkColumns() throws IOException {
    List<Row> sample = header.rows.sample();
    int x = columns.of(Role.X);
    if (x >= 0 && sample.stream().allMatch(row -> LIST_OR_GROUPED.matcher(row.cell(x)).matches())) {
      throw ListText.ambiguous(sample.get(0).cell(x)).of("x");
    }
    checkUnique(instanceColumn);
    roles.values().forEach(this::checkUnique);
  }

  @Override
  ObservationRows start(RecordBuilder record) {
    return switch (layout) {
      case SIDE_BY_SIDE -> new SampleRows(header, columns, record);
      case GROUPS -> new GroupRows(header, columns, record, false);
      case PAIRED_GROUPS -> new GroupRows(header, columns, record, true);
      case CASES -> new CaseRows(header, columns, record);
    };
  }
}
