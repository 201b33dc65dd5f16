package org.countbound.format.sheet;

import java.util.regex.Pattern;

/** The words under which a sheet adds up its rows or columns. */
final class Totals {
  private static final Pattern EXACTLY =
      Pattern.compile(
          "(?iu)(?:(?:grand |sub-?)?totals?(?:"
              + " weight)?|sum|summe|gesamt|totale|totaal|somme|suma|\u03a3):?");
  private static final Pattern LOOSELY =
      Pattern.compile("(?is).{0,99}\\b(?:totals?|sum of)\\b.{0,99}");
  private static final Pattern OTHER_SUMMARY =
      Pattern.compile("(?i)(?:average|mean|median|capacity):?");

  private static final Pattern LAST_ROW =
      Pattern.compile(
          "(?iu)(?:all|overall|combined|summary|avg|mittelwert|moyenne|media|\u00f8)[.:]?");
  private static final Pattern NO_ITEM =
      Pattern.compile(
          "(?is)# .*|all items|.{0,99}\\b(?:capacity|limit|max(?:imum|\\.)? weight)\\b.{0,99}");

  private static final Pattern STATISTIC =
      Pattern.compile("(?i:sd|sem|std|stdev|min|max|count|variance):?|n");

  private Totals() {}

  /** Whether a label can be nothing but that of a total. */
  static boolean isTotal(String label) {
    return EXACTLY.matcher(label).matches();
  }

  /** Whether a label is that of a total, provided that its numbers add up. */
  static boolean mayBeTotal(String label) {
    return isTotal(label) || LOOSELY.matcher(label).matches();
  }

  /** The same for a table, where pandas calls its margins All. */
  static boolean mayBeMargin(String label) {
    return mayBeTotal(label) || label.equalsIgnoreCase("all");
  }

  /** Whether a label raises a doubt that its row is an item. */
  static boolean isDoubtful(String label) {
    return mayBeTotal(label) || NO_ITEM.matcher(label).matches();
  }

  /** Whether a label says that its row is about the others. */
  static boolean isSummary(String label) {
    return isTotal(label) || OTHER_SUMMARY.matcher(label).matches();
  }

  /** Whether a label would be that of a summary, on the last row. */
  static boolean mayBeSummary(String label) {
    return label.length() < 12 && LAST_ROW.matcher(label).matches();
  }

  /**
   * Whether a label is one that a sheet puts under its observations. Most have digits, and are not.
   */
  static boolean mayBeStatistic(String label) {
    return !label.isEmpty()
        && !Character.isDigit(label.charAt(label.length() - 1))
        && (isSummary(label)
            || mayBeTotal(label)
            || mayBeSummary(label)
            || STATISTIC.matcher(label).matches());
  }
}
