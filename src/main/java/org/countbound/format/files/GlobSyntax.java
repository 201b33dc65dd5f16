package org.countbound.format.files;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.countbound.format.CountText;
import org.countbound.format.UserError;
import org.countbound.format.record.RecordFault;

/**
 * The wildcards of a path, as Hadoop and the shells have them. A backslash makes the next character
 * plain.
 */
final class GlobSyntax {
  private static final int MOST_ALTERNATIVES = 100_000;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final Pattern PART =
      Pattern.compile("(?s)\\\\(.)|\\[([!^]?+)(.[^]]*+)]|(\\*++|.)");

  private GlobSyntax() {}

  /** Where the first character is that may be a wildcard; negative if there is none. */
  static int firstWildcard(String text, int from) {
    Matcher wildcard = WILDCARD.matcher(text);
    return wildcard.find(from) ? wildcard.start() : -1;
  }

  /** The patterns without braces that one stands for. */
  static List<String> alternatives(String pattern) {
    List<String> plain = new ArrayList<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(pattern));
    while (!waiting.isEmpty()) {
      String next = waiting.pop();
      List<Integer> marks = firstBraces(next);
      if (marks.isEmpty()) {
        plain.add(next);
      }
      for (int i = marks.size() - 1; i > 0; i--) {
        waiting.push(
            next.substring(0, marks.get(0))
                + next.substring(marks.get(i - 1) + 1, marks.get(i))
                + next.substring(marks.get(marks.size() - 1) + 1));
      }
      if (plain.size() > MOST_ALTERNATIVES) {
        throw new UserError(
            "the braces in %s give more than %s names"
                .formatted(RecordFault.quote(pattern), CountText.grouped(MOST_ALTERNATIVES)));
      }
    }
    return plain;
  }

  /** The places of the first opening brace, its commas and its closing one. */
  private static List<Integer> firstBraces(String pattern) {
    List<Integer> marks = new ArrayList<>();
    int depth = 0;
    for (int i = 0; i < pattern.length(); i += pattern.charAt(i) == '\\' ? 2 : 1) {
      char next = pattern.charAt(i);
      if ((next == '{' && depth++ == 0) || (next == ',' && depth == 1)) {
        marks.add(i);
      } else if (next == '}' && depth > 0 && --depth == 0) {
        marks.add(i);
        return marks;
      }
    }
    return List.of();
  }

  /** The one name that a part of a path stands for, if it has no wildcard. */
  static Optional<String> literal(String part) {
    return firstWildcard(part.replaceAll("\\\\.", ""), 0) < 0
        ? Optional.of(part.replaceAll("\\\\(.)", "$1"))
        : Optional.empty();
  }

  /** Whether a part of a path begins with a name's first character, rather than a wildcard. */
  static boolean spellsStartOf(String part, String name) {
    return part.startsWith(name.substring(0, 1), part.startsWith("\\") ? 1 : 0);
  }

  /** The names that a part of a path matches. */
  static Predicate<String> names(String part) {
    String regex = PART.matcher(part).replaceAll(piece -> Matcher.quoteReplacement(regex(piece)));
    try {
      return Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
    } catch (PatternSyntaxException backwardRange) {
      throw new UserError("the range in " + RecordFault.quote(part) + " runs backward");
    }
  }

  private static String regex(MatchResult piece) {
    if (piece.group(3) != null) {
      return (piece.group(2).isEmpty() ? "[" : "[^")
          + piece.group(3).replaceAll("\\\\?+([\\p{Punct}&&[^-]])|\\\\(?=\\w)", "\\\\Q$1\\\\E")
          + "]";
    }
    String plain = requireNonNullElse(piece.group(4), "");
    return plain.startsWith("*")
        ? ".*"
        : plain.equals("?") ? "." : Pattern.quote(plain.isEmpty() ? piece.group(1) : plain);
  }
}
