package org.countbound.format.record;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.countbound.format.Spelling;
import org.jspecify.annotations.Nullable;

/** What was assumed or ignored in reading one record, where that could change the answer. */
public final class Notes {
  static final String HOW_TO_LOOK = "; convert shows what was read";
  private static final int MOST_SHOWN = 5;
  private static final int LONGEST_WORD = 40;

  /** Values that name another question, under a key such as {@code type} or {@code sense}. */
  private static final Pattern OTHER_QUESTION =
      Pattern.compile(
          "[<>=\u2265]|[>=!]=|eq|geq?|[gl]t|atleast|(?:un)?bounded(?:knapsack)?|subsetsum|multi(?:ple)?(?:choice|dimensional|knapsack).*");

  private final List<String> first = new ArrayList<>(0);
  private final List<String> unread = new ArrayList<>(0);
  private boolean doubtful;
  private @Nullable String ifTrivial;

  /** Whether a list or object under this key can be dropped without a word. */
  public static boolean isHarmless(String key) {
    return Key.of(key).isHarmless();
  }

  /** Whether a key with this value reads like a condition on the solutions. */
  public static boolean isCondition(String key, String value) {
    return !value.isBlank()
        && !value.equals("false")
        && !value.equals("NaN")
        && (Key.of(key).isCondition()
            || (value.length() <= LONGEST_WORD
                && !Character.isDigit(value.charAt(0))
                && OTHER_QUESTION.matcher(Spelling.simplified(value)).matches()));
  }

  static String ignoring(String key) {
    return "the count ignores " + RecordFault.quote(key);
  }

  void add(Note kind, String text) {
    if (kind == Note.DOUBT_IF_TRIVIAL) {
      ifTrivial = requireNonNullElse(ifTrivial, text);
      return;
    }
    doubtful |= kind == Note.DOUBT;
    List<String> notes = kind == Note.UNREAD ? unread : first;
    if (notes.size() <= MOST_SHOWN && !notes.contains(text)) {
      notes.add(text);
    }
  }

  void ignored(String key) {
    add(Note.UNREAD, ignoring(key));
  }

  @Nullable String ifTrivial() {
    return ifTrivial;
  }

  @Nullable String text() {
    int count = first.size() + unread.size();
    return count == 0
        ? null
        : Stream.concat(first.stream(), unread.stream())
                .limit(MOST_SHOWN)
                .collect(Collectors.joining("; ", "", count > MOST_SHOWN ? "; and more" : ""))
            + (doubtful ? HOW_TO_LOOK : "");
  }
}
