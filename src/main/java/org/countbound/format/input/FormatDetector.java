package org.countbound.format.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.countbound.format.csv.HeaderPlace;
import org.countbound.format.record.Field;
import org.countbound.format.record.ListText;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordFault;
import org.countbound.problem.Problem;

/** Finds the format of a text from its first bytes, which are given as characters. */
final class FormatDetector {
  private static final Pattern JSON_START = Pattern.compile("\\s*+(?:\\{|\\[\\s*+[{\\]])");

  /** A broken first record, or a title, must not hide the records after it. */
  private static final Pattern JSON_AFTER_JUNK =
      Pattern.compile("\\s*+(?:.*+\\R\\s*+){1,3}?\\{\\s*+\"");

  private static final Pattern JSON_NAME =
      Pattern.compile("(?i).*\\.(?:json|jsonl|ndjson)(?:\\.(?:gz|bz2|xz|zst))?");
  private static final Pattern CSV_NAME =
      Pattern.compile("(?i).*\\.[ct]sv(?:\\.(?:gz|bz2|xz|zst))?");
  private static final Pattern PISINGER_START =
      Pattern.compile("\\s*+\\S.*+\\R\\s*+\"?n[ \\t]++\\d++[ \\t,;\"]*+\\R");
  private static final Pattern KNAPSACK_START =
      Pattern.compile("\\s*+[-+.]?+\\d[-+.\\deE \\t]*+(?:#|\\R|\\z)");

  private static final Pattern COMMENTS = Pattern.compile("(?d)(?:\\s*+#[^\\r\\n]*+)*+");
  private static final Pattern WORD = Pattern.compile("[a-df-zA-DF-Z]");
  private static final Pattern PROSE_NAME =
      Pattern.compile("(?i).*\\.(?:md|rst|tex|py|ipynb|r|java|c|cpp|h|js|sh)");
  private static final Pattern TWO_ROWS =
      Pattern.compile("(?m)^.*?([,;\\t])[ \"\\[]*+-?\\d.*+\\R.*?\\1[ \"\\[]*+-?\\d");
  private static final Pattern ONE_LIST =
      Pattern.compile("\\s*+(?:\\[[-+.\\deE,\\s]++]?+|[-+.\\deE, ]++]?+)\\s*+");
  private static final int GLANCE_CHARS = 200;
  private static final int GLANCE_LINES = 10;

  private FormatDetector() {}

  /** Judges by the first characters of a file, and only then by its name. */
  static Optional<InputFormat> detect(String head, Origin origin, boolean hasLayout)
      throws IOException {
    Optional<InputFormat> found = detect(head, origin);
    // A folder may hold other formats beside the files that a layout describes.
    boolean isOther =
        found.isPresent()
            && switch (found.get()) {
              case JSON -> head.contains("{") || head.isBlank();
              case CSV ->
                  CSV_NAME.matcher(origin.file()).matches()
                      || HeaderPlace.find(head, origin)
                          .filter(place -> place.columns() > 1)
                          .isPresent();
              case PISINGER_CSV -> head.contains(",") || head.contains(";");
              default -> true;
            };
    return hasLayout && !isOther && head.indexOf(0) < 0 ? Optional.of(InputFormat.KNAPSACK) : found;
  }

  private static Optional<InputFormat> detect(String head, Origin origin) throws IOException {
    String file = origin.file();
    if (head.startsWith("PAR1")) {
      return Optional.of(InputFormat.PARQUET);
    }
    if (JSON_START.matcher(head).lookingAt() || JSON_AFTER_JUNK.matcher(head).lookingAt()) {
      return Optional.of(InputFormat.JSON);
    }
    if (PISINGER_START.matcher(head).lookingAt()) {
      return Optional.of(InputFormat.PISINGER_CSV);
    }
    Matcher comments = COMMENTS.matcher(head);
    String body = head.substring(comments.lookingAt() ? comments.end() : 0);
    // A title may be a number, but a file of plain numbers has no words.
    boolean mayBeCsv = WORD.matcher(head).find() && !PROSE_NAME.matcher(file).matches();
    if (mayBeCsv && HeaderPlace.find(head, origin).isPresent()) {
      return Optional.of(InputFormat.CSV);
    }
    if (KNAPSACK_START.matcher(body).lookingAt()
        || (ONE_LIST.matcher(body).matches() && ListText.isList(body))) {
      return Optional.of(InputFormat.KNAPSACK);
    }

    if (mayBeCsv
        && ForeignFormat.ofText(head).isEmpty()
        && HeaderPlace.findAnywhere(head, origin).isPresent()) {
      return Optional.of(InputFormat.CSV);
    }
    if (file.toLowerCase(Locale.ROOT).endsWith(".parquet")) {
      return Optional.of(InputFormat.PARQUET);
    }
    return head.isBlank() || (JSON_NAME.matcher(file).matches() && head.indexOf(0) < 0)
        ? Optional.of(InputFormat.JSON)
        : Optional.empty();
  }

  /** Why a file in which {@link #detect} found nothing is not read. */
  static RecordFault refusal(String head, Origin origin) throws IOException {
    if (!PROSE_NAME.matcher(origin.file()).matches()) {
      Optional<RecordFault> foreign = ForeignFormat.ofText(head);
      if (foreign.isPresent()) {
        return foreign.get();
      }
      if (head.indexOf(0) < 0
          && (origin.test() != null
              || TWO_ROWS.matcher(glance(head)).find()
              || hasHeaderOfTest(head, origin))) {
        return withoutHeader(head, origin);
      }
    }
    return RecordFault.invalid(
        "the file is not JSON, Parquet, CSV with a known header, or plain numbers; if it is, name"
            + " its format with --input-format, or the order of its numbers with --layout");
  }

  private static String glance(String head) {
    return head.lines()
        .limit(GLANCE_LINES)
        .map(line -> line.substring(0, Math.min(line.length(), GLANCE_CHARS)))
        .collect(Collectors.joining("\n"));
  }

  private static boolean hasHeaderOfTest(String head, Origin origin) throws IOException {
    Overrides naming =
        new Overrides(
            Map.of(Field.PROBLEM.toString(), Problem.RANK_SUM.toString()),
            origin.overrides().renames());
    return HeaderPlace.find(head, Origin.of(origin.file()).under(naming)).isPresent();
  }

  static RecordFault withoutHeader(String head, Origin origin) throws IOException {
    if (hasHeaderOfTest(head, origin)) {
      return RecordFault.invalid(
          "the file has the columns of a test, but no known test is named; add --set problem=NAME,"
              + " with rank-sum, permutation, signed-rank or sign-flip");
    }
    String first = head.lines().filter(line -> !line.isBlank()).findFirst().orElse("");
    String start = RecordFault.quote(new String(first.getBytes(ISO_8859_1), UTF_8));
    return RecordFault.invalid(
        origin.test() == null || origin.test() == Problem.FISHER
            ? "the file looks like CSV, but no header names weight, weights, sets or column_sums"
                + " (it starts with "
                + start
                + "); add one, or name the columns: for items as in --rename size=weight, and for"
                + " cases as in --rename arm=row --rename outcome=column. For the cells of a"
                + " contingency table, give --input-format table"
            : "no header names value and group, or x (the file starts with "
                + start
                + "); add one, name the columns as in --rename score=value --rename arm=group, or"
                + " part the cells with commas");
  }
}
