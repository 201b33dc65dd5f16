package org.countbound.format.record;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers to and from text, with every digit kept. */
public final class NumberText {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+(\\d++))?+");

  /** Room for a sign, a point and an exponent. */
  private static final int MAX_CHARS = InputLimits.DIGITS + 16;

  private static final int PLAIN_CHARS = 40;

  private NumberText() {}

  /**
   * Reads a decimal such as {@code -12}, {@code 5.0} or {@code 1e6}.
   *
   * @throws RecordFault whose text reads on from the name of the field
   */
  public static BigDecimal parse(String raw) {
    String text = raw.strip();
    if (isPlain(text)) {
      return new BigDecimal(text);
    }
    Matcher number = NUMBER.matcher(text);
    if (!number.matches()) {
      throw RecordFault.invalid("is " + RecordFault.quote(raw) + ", not a number");
    }
    if (text.length() > MAX_CHARS) {
      throw tooManyDigits();
    }
    String exponent = number.group(1);
    if (exponent != null
        && new BigInteger(exponent).compareTo(BigInteger.valueOf(InputLimits.EXPONENT)) > 0) {
      throw RecordFault.tooLarge(
          "is " + RecordFault.quote(raw) + ", past the exponent limit of " + InputLimits.EXPONENT);
    }
    BigDecimal value = new BigDecimal(text);
    if (value.precision() > InputLimits.DIGITS) {
      throw tooManyDigits();
    }
    return value;
  }

  public static boolean isNumber(String text) {
    return isPlain(text) || NUMBER.matcher(text).matches();
  }

  /**
   * Whether a text is short, and only digits with perhaps a minus and a point. Most numbers are.
   */
  public static boolean isPlain(String text) {
    int start = text.startsWith("-") ? 1 : 0;
    int point = text.indexOf('.');
    boolean plain = text.length() > start && text.length() <= PLAIN_CHARS && point != start;
    for (int i = start; plain && i < text.length(); i++) {
      plain = i == point || (text.charAt(i) >= '0' && text.charAt(i) <= '9');
    }
    return plain;
  }

  private static RecordFault tooManyDigits() {
    return RecordFault.tooLarge("has more than the limit of " + InputLimits.DIGITS + " digits");
  }

  /** The shortest decimal that reads back as this double, which Java 17's own is not always. */
  public static String shortest(double value) {
    return NumberOutput.toString(value, true);
  }

  /** The same for a float. */
  public static String shortest(float value) {
    return NumberOutput.toString(value, true);
  }

  /** A decimal in full, with no exponent and no trailing zeros after the point. */
  public static String plain(BigDecimal value) {
    return (value.scale() > 0 ? value.stripTrailingZeros() : value).toPlainString();
  }

  /** An epsilon as a double that allows no more than the decimal does. */
  public static double epsilon(String text) {
    BigDecimal value = parse(text);
    if (value.signum() < 0) {
      throw RecordFault.invalid("is " + RecordFault.quote(text) + ", but must be 0 or more");
    }
    return Math.min(value.doubleValue(), Double.MAX_VALUE);
  }
}
