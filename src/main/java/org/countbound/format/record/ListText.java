package org.countbound.format.record;

import java.util.regex.Pattern;

/**
 * A list of numbers, or of such lists, held in text: {@code [3, 5, 8]} as JSON and Python print it,
 * NumPy's {@code [3 5 8]}, R's {@code c(3, 5, 8)}, SQL's {@code {3,5,8}}, or just {@code 3 5 8}.
 */
public final class ListText {
  private static final String OPENING = "[({";
  private static final String CLOSING = "])}";
  private static final Pattern OPENS = Pattern.compile("\\s*+(?:[\\[({]|(?:c|list|array)\\()");
  private static final Pattern TWO_NUMBERS =
      Pattern.compile("\\s*+[-+]?+\\d[\\d.eE+-]*+[\\s,;|]++[-+.]?+\\d");
  private static final Pattern MANY_NUMBERS =
      Pattern.compile("\\[[\\s\\[]*+[-+.]?+\\d|-?+\\d[\\d.]*+([ ;]|, ?+)-?+\\d[\\d.]*+\\1-?+\\d");
  private static final Pattern NUMPY =
      Pattern.compile(
          "(?:np\\.\\w{1,20}+|Decimal)\\(([^()]*+)\\)|array\\((\\[[^()=]*])(?:,\\s*+dtype=\\w++)?+\\)");
  private static final Pattern R_CALL = Pattern.compile("\\b(?:c|list)\\(");

  /** Numbers parted by something other than a comma, so that commas lie within them. */
  private static final Pattern WITHOUT_COMMAS = Pattern.compile("[;|]|\\d\\s++[-+.\\d]");

  private static final Pattern GROUPED = Pattern.compile("\\d,0\\d");
  private static final Pattern SPACED_COMMA = Pattern.compile("\\d, ++\\d");

  /** Where a comma and a space part the numbers, either alone must mean something else. */
  private static final Pattern WITHIN_A_NUMBER = Pattern.compile("\\d[, ]\\d");

  /** NumPy rounds to eight decimals, and drops the zeros that end them. */
  private static final Pattern EIGHT_DECIMALS =
      Pattern.compile("\\.\\d{8}(?!\\d)|\\.\\d{0,7}e\\+(?:09|[1-9]\\d)");

  private static final Pattern MORE_DECIMALS = Pattern.compile("\\.\\d{9}");

  private final String text;
  private final boolean commasSeparate;
  private final NumberList list;
  private final CellNumbers style = new CellNumbers(false);
  private int at;

  private ListText(String text, NumberList list) {
    this.text = text;
    this.list = list;
    commasSeparate = !WITHOUT_COMMAS.matcher(text).find();
    if (!commasSeparate && text.indexOf(',') >= 0) {
      Pattern.compile("[^-+.,\\d]+").splitAsStream(text).forEach(style::observe);
    }
  }

  public static boolean isBracketed(String text) {
    return OPENS.matcher(text).lookingAt();
  }

  /** Whether the text has brackets, or starts with two numbers. */
  public static boolean isList(String text) {
    return isBracketed(text) || TWO_NUMBERS.matcher(text).lookingAt();
  }

  /** Whether text under a key that is no field is plainly a list of numbers. */
  static boolean isPlainlyList(String text) {
    return text.length() > 2 && MANY_NUMBERS.matcher(text).lookingAt();
  }

  /** 2 if the text shows lists within a list, and else 1. */
  private static int depth(String text) {
    return simplified(text).chars().filter(next -> OPENING.indexOf(next) >= 0).limit(2).count() == 2
        ? 2
        : 1;
  }

  private static String simplified(String text) {
    return text.indexOf('(') < 0
        ? text.strip()
        : R_CALL.matcher(NUMPY.matcher(text.strip()).replaceAll("$1$2")).replaceAll("(");
  }

  /** Fills the list, or makes it hold the fault. */
  public static void read(String raw, NumberList list) {
    String text = simplified(raw);
    boolean bracketed = isBracketed(text);
    if (text.contains("...")) {
      list.reject(
          RecordFault.invalid(
              "is abbreviated with '...', as NumPy prints a long array, so most of its numbers are"
                  + " lost; write it again after tolist()"));
      return;
    }
    boolean ofNumPy = bracketed && (raw.startsWith("array(") || text.indexOf(',') < 0);
    if (ofNumPy && EIGHT_DECIMALS.matcher(text).find() && !MORE_DECIMALS.matcher(text).find()) {
      list.signs.printedShort();
    }
    if ((GROUPED.matcher(text).find() && !WITHOUT_COMMAS.matcher(text).find())
        || (!bracketed && CellNumbers.couldBeEither(text))
        || (SPACED_COMMA.matcher(text).find() && WITHIN_A_NUMBER.matcher(text).find())) {
      list.reject(ambiguous(raw));
      return;
    }
    int depth = list.depth() == 0 ? depth(text) : list.depth();
    // Semicolons may stand for the inner brackets, as in MATLAB.
    if (depth > 1 && depth(text) == 1 && text.chars().anyMatch(Character::isDigit)) {
      text = "[" + (bracketed ? text : "[" + text + "]").replaceAll("[;|]", "][") + "]";
      bracketed = text.contains("][");
      if (!bracketed) {
        list.rejectShape(RecordFault.quote(raw));
        return;
      }
    }
    ListText reader = new ListText(bracketed ? text : "[" + text + "]", list);
    if (!reader.readList(depth) || reader.at < reader.text.length()) {
      list.rejectShape(RecordFault.quote(raw));
    }
  }

  /** The fault of a text whose commas may part its numbers, or lie within them. */
  public static RecordFault ambiguous(String text) {
    return RecordFault.invalid(
        "is "
            + RecordFault.quote(text)
            + ", where a comma could part two numbers or lie within one, or a mark could group"
            + " digits; write it like [1234, 5.5]");
  }

  private boolean readList(int depth) {
    if (at == text.length() || OPENING.indexOf(text.charAt(at)) < 0) {
      return false;
    }
    at++;
    for (boolean first = true; ; first = false) {
      int separators = skipSeparators();
      if (at == text.length() || separators > (first ? 0 : 1)) {
        // An empty place between separators is a missing number.
        return false;
      }
      if (CLOSING.indexOf(text.charAt(at)) >= 0) {
        at++;
        return true;
      }
      if (depth > 1) {
        list.startList();
      }
      if (depth == 1 ? !readNumber() : !readList(1)) {
        return false;
      }
      if (depth > 1) {
        list.end();
      }
    }
  }

  private int skipSeparators() {
    int marks = 0;
    for (; at < text.length() && isSeparator(text.charAt(at)); at++) {
      marks += Character.isWhitespace(text.charAt(at)) ? 0 : 1;
    }
    return marks;
  }

  private boolean isSeparator(char next) {
    return Character.isWhitespace(next)
        || next == ';'
        || next == '|'
        || (next == ',' && (commasSeparate || !isWithinNumber()));
  }

  private boolean isWithinNumber() {
    return at + 1 < text.length()
        && Character.isDigit(text.charAt(at - 1))
        && Character.isDigit(text.charAt(at + 1));
  }

  private boolean readNumber() {
    int start = at;
    while (at < text.length()
        && !isSeparator(text.charAt(at))
        && (OPENING + CLOSING).indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    boolean quoted =
        word.length() > 2
            && "\"'".indexOf(word.charAt(0)) >= 0
            && word.endsWith(word.substring(0, 1));
    try {
      if (!word.isEmpty()) {
        list.text(
            quoted
                ? word.substring(1, word.length() - 1)
                : commasSeparate ? word : style.plain(word));
      }
    } catch (RecordFault twoMeanings) {
      list.reject(ambiguous(text));
    }
    return !word.isEmpty();
  }
}
