package org.countbound.format.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.format.RowStatus;
import org.countbound.format.record.Field;
import org.countbound.problem.Problem;

/** Results as an aligned table, for people. Long bounds are rounded outward, so they still hold. */
public final class RowTable implements RowWriter {
  private static final Set<String> TEXT_HEADS = Set.of("id", "algorithm", "status");
  private static final List<String> TESTS =
      Arrays.stream(Problem.values()).filter(Problem::isTest).map(Problem::toString).toList();
  private static final String ALTERNATIVE = Field.ALTERNATIVE.toString();
  private static final int WHOLE_DIGITS = 15;
  private static final int ROUNDED_DIGITS = 7;
  private static final int LONGEST_CELL = 40;
  private static final int SHORTEST_ID = 16;
  private static final int NARROW_LINE = 79;

  /** Rows wait for so many others, or so long, that the columns can be made to fit them all. */
  private static final int ROWS_HELD = 1000;

  private static final long NANOS_HELD = 1_000_000_000;

  private final OutputStream out;
  private final List<List<String>> held = new ArrayList<>();
  private final int[] widths = new int[TableHeads.OF_NO_ROWS.names().size()];
  private TableHeads fitting = TableHeads.OF_NO_ROWS;
  private List<String> heads = List.of();
  private long printed = System.nanoTime();

  public RowTable(OutputStream out) {
    this.out = out;
  }

  /** A row's cells. */
  public static List<String> cells(ResultRow row) {
    double share = row.number(Column.PROBABILITY_UPPER_BOUND);
    String status = row.text(Column.STATUS);
    return Stream.of(
            clipped(row.text(Column.ID), LONGEST_CELL),
            clipped(threshold(row), LONGEST_CELL),
            row.text(Column.EPSILON).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e'),
            row.text(Column.ALGORITHM),
            rounded(row.text(Column.LOWER_BOUND), RoundingMode.FLOOR),
            rounded(row.text(Column.UPPER_BOUND), RoundingMode.CEILING),
            Double.isFinite(share)
                ? "<= " + brief(BigDecimal.valueOf(share), 3, RoundingMode.CEILING)
                : "",
            row.get(Column.MESSAGE) == null ? status : status + ": " + row.text(Column.MESSAGE))
        .map(RowTable::printable)
        .toList();
  }

  /** A table of some rows' cells, without their messages, made to fit a terminal of 80 columns. */
  static List<String> narrowLines(List<List<String>> rows, TableHeads heads) {
    List<List<String>> table = new ArrayList<>();
    Stream.concat(Stream.of(heads.names()), rows.stream())
        .forEach(cells -> table.add(new ArrayList<>(cells)));
    table.forEach(
        cells -> cells.set(cells.size() - 1, cells.get(cells.size() - 1).split(":", 2)[0]));
    int longestId = table.stream().mapToInt(cells -> width(cells.get(0))).max().orElse(0);
    // These go if they must, in this order.
    for (String head : List.of(heads.share(), "status", "algorithm", "epsilon")) {
      int column = table.get(0).indexOf(head);
      List<String> values =
          table.stream().skip(1).map(cells -> cells.get(column)).distinct().toList();
      boolean spare =
          switch (head) {
            case "status" -> values.equals(List.of(RowStatus.OK.toString()));
            case "algorithm", "epsilon" -> values.size() < 2;
            default -> true;
          };
      if (spare && excess(table) > 0) {
        table.forEach(cells -> cells.remove(column));
      }
    }
    int idWidth = Math.max(SHORTEST_ID, longestId - excess(table));
    table.forEach(cells -> cells.set(0, clipped(cells.get(0), idWidth)));
    return lines(table, table.get(0), new int[table.get(0).size()]);
  }

  /** A share of all choices is a probability only under a model, which a count does not state. */
  public static boolean isProbability(ResultRow row) {
    return row.number(Column.LOG10_TOTAL) == 0 && isOfProbabilities(row.text(Column.PROBLEM));
  }

  /** Whether a problem's rows with a total of 1 hold probabilities. */
  public static boolean isOfProbabilities(String problem) {
    return problem.equals(Problem.SUM.toString()) || TESTS.contains(problem);
  }

  public static boolean isTest(ResultRow row) {
    return TESTS.contains(row.text(Column.PROBLEM));
  }

  private static int excess(List<List<String>> table) {
    return lines(table, table.get(0), new int[table.get(0).size()]).stream()
        .mapToInt(line -> width(line) - NARROW_LINE)
        .max()
        .orElse(0);
  }

  private static List<String> lines(List<List<String>> rows, List<String> heads, int[] widths) {
    rows.forEach(cells -> Arrays.setAll(widths, i -> Math.max(widths[i], width(cells.get(i)))));
    return rows.stream()
        .map(
            cells ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        i -> {
                          String padding = " ".repeat(widths[i] - width(cells.get(i)));
                          return TEXT_HEADS.contains(heads.get(i))
                              ? cells.get(i) + (i < widths.length - 1 ? padding : "")
                              : padding + cells.get(i);
                        })
                    .collect(Collectors.joining("  ")))
        .toList();
  }

  private static int width(String cell) {
    return cell.codePointCount(0, cell.length());
  }

  /** Text that cannot act on a terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }

  /** The threshold, both ends of a window, or a test's alternative. */
  public static String threshold(ResultRow row) {
    if (isTest(row)) {
      return row.get(Column.INSTANCE_HASH) == null ? "" : row.tags().getOrDefault(ALTERNATIVE, "");
    }
    return row.get(Column.THRESHOLD) == null && row.get(Column.AT_LEAST) != null
        ? row.text(Column.AT_LEAST) + " to " + row.text(Column.AT_MOST)
        : row.text(Column.THRESHOLD);
  }

  /** A bound as it is if it is short, and else rounded in the direction that keeps it one. */
  public static String rounded(String bound, RoundingMode outward) {
    return bound.length() <= WHOLE_DIGITS
        ? bound
        : brief(PrintedBounds.leading(bound, outward), ROUNDED_DIGITS, outward);
  }

  private static String brief(BigDecimal value, int digits, RoundingMode direction) {
    return value
        .round(new MathContext(digits, direction))
        .stripTrailingZeros()
        .toString()
        .replace('E', 'e');
  }

  /** The end of a path tells more than its start. */
  private static String clipped(String text, int longest) {
    return width(text) <= longest
        ? text
        : "..." + text.substring(text.offsetByCodePoints(text.length(), 3 - longest));
  }

  /** Orders text with its numbers by value, so that line 2 comes before line 10. */
  public static int compareNaturally(String one, String other) {
    int same = 0;
    while (same < one.length() && same < other.length() && one.charAt(same) == other.charAt(same)) {
      same++;
    }
    int mine = digitsFrom(one, same);
    int theirs = digitsFrom(other, same);
    boolean inNumber = (mine > 0 && theirs > 0) || (same > 0 && digitsFrom(one, same - 1) > 0);
    return inNumber && mine != theirs ? Integer.compare(mine, theirs) : one.compareTo(other);
  }

  private static int digitsFrom(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end - start;
  }

  @Override
  public void write(ResultRow row) {
    held.add(cells(row));
    fitting = fitting.and(TableHeads.of(row));
  }

  @Override
  public void flush() throws IOException {
    if (held.size() > ROWS_HELD || System.nanoTime() - printed > NANOS_HELD) {
      print();
    }
  }

  @Override
  public void close() throws IOException {
    print();
  }

  private void print() throws IOException {
    // Rows that came late may need other heads than those that were printed.
    if (!heads.equals(fitting.names())) {
      heads = fitting.names();
      held.add(0, heads);
    }
    for (String line : lines(held, heads, widths)) {
      out.write((line + "\n").getBytes(UTF_8));
    }
    out.flush();
    held.clear();
    printed = System.nanoTime();
  }
}
