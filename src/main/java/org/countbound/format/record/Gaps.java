package org.countbound.format.record;

import java.util.Set;
import java.util.regex.Pattern;

/** The words that tools write for a missing value. */
public final class Gaps {
  private static final Set<String> NEVER_LABELS =
      Set.of("", "NA", "NaN", "nan", "<NA>", "#N/A", "\\N");
  private static final Pattern WORDS = Pattern.compile("(?i)NA|NaN|N/A|#N/A|null|None|<NA>|\\\\N");

  private Gaps() {}

  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || ("Nn#<\\".indexOf(cell.charAt(0)) >= 0 && WORDS.matcher(cell).matches());
  }

  /** The same for the label of a group, where None and null are fair names for a control. */
  public static boolean isMissingLabel(String cell) {
    return NEVER_LABELS.contains(cell);
  }
}
