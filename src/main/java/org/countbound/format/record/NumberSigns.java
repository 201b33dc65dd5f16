package org.countbound.format.record;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one field, and watches for signs that their writer has changed them. */
final class NumberSigns {
  /** How programs print a double: Python below 1e16, and most of them with an exponent. */
  private static final Pattern PRINTED_DOUBLE =
      Pattern.compile(
          "-?+(?:\\d{16}\\.0|\\d(?:\\.\\d{1,17}+)?+e\\+\\d{2,3}|\\d\\.\\d{1,17}+E\\d{2,3})");

  private static final BigDecimal FIRST_INEXACT = BigDecimal.valueOf(1L << 53);
  private static final int FLOAT_DIGITS = 7;
  private static final int FEWEST_WIDENED_DIGITS = 10;
  private static final int SUBNORMAL_PLACES = 307;

  private final Field field;
  private Scalar.@Nullable Kind unit;
  private @Nullable String loss;
  private @Nullable String widened;
  private boolean mayBeWidened = true;

  NumberSigns(Field field) {
    this.field = field;
  }

  /**
   * The number that a value holds.
   *
   * @throws RecordFault whose text reads on from the name of the field
   */
  BigDecimal read(Scalar value) {
    Scalar.Kind kind = value.kind();
    if (kind == Scalar.Kind.RAW_BYTES || kind == Scalar.Kind.BROKEN_TEXT) {
      throw RecordFault.invalid("is " + value.shown() + ", not a number");
    }
    BigDecimal number = field.parse(value.text());
    if (kind.isTime()) {
      if (unit != null && unit != kind) {
        throw RecordFault.invalid(
            "is in " + kind + ", but those before it are in " + unit + "; give them one unit");
      }
      unit = kind;
    } else if (kind != Scalar.Kind.TEXT) {
      int bits = kind == Scalar.Kind.HALF ? 11 : kind == Scalar.Kind.FLOAT ? 24 : 53;
      double held = kind == Scalar.Kind.FLOAT ? number.floatValue() : number.doubleValue();
      if (Math.abs(held) >= Math.scalb(1.0, bits)) {
        rounded((kind == Scalar.Kind.HALF ? "half-precision float" : kind) + " past 2^" + bits);
        // Its shortest decimal would be another integer than the one that it holds.
        return new BigDecimal(held);
      }
    }
    checkDigits(value.text(), number);
    return number;
  }

  /** The unit of time that the numbers were stored in, if any. */
  Scalar.@Nullable Kind unit() {
    return unit;
  }

  private void checkDigits(String text, BigDecimal number) {
    int digits = number.precision();
    int scale = number.scale();
    if (scale - digits >= SUBNORMAL_PLACES
        && field != Field.PROBABILITIES
        && number.doubleValue() != 0
        && Math.abs(number.doubleValue()) < Double.MIN_NORMAL) {
      loss =
          "holds the subnormal number %s, as R's integer64 %s does when it is written as a double"
              .formatted(
                  RecordFault.quote(text), Double.doubleToLongBits(Math.abs(number.doubleValue())));
    } else if ((scale < 0 && digits >= 15 && digits <= 17)
        || (digits - scale >= 16
            && number.abs().compareTo(FIRST_INEXACT) >= 0
            && (scale < 0 || digits >= 16)
            && PRINTED_DOUBLE.matcher(text).matches())) {
      rounded("double past 2^53");
    } else if (scale < 0
        && digits >= 6
        && digits < 15
        && text.contains("e+")
        && !text.contains("0e")) {
      printedShort();
    } else if (mayBeWidened && scale > 1 && digits >= FEWEST_WIDENED_DIGITS) {
      checkWidened(text, number.doubleValue());
    }
  }

  /** Every long number must be a short float. A fraction such as 2^-20 says nothing either way. */
  private void checkWidened(String text, double value) {
    float narrow = (float) value;
    if (narrow != value || !Float.isFinite(narrow)) {
      mayBeWidened = false;
    } else if ((Float.floatToIntBits(narrow) & 0xff) != 0) {
      BigDecimal meant = new BigDecimal(NumberText.shortest(narrow)).stripTrailingZeros();
      mayBeWidened = meant.precision() <= FLOAT_DIGITS;
      if (widened == null) {
        widened =
            "holds %s, which is the float %s widened to a double; round it if that was meant"
                .formatted(RecordFault.quote(text), meant.toPlainString());
      }
    }
  }

  private void rounded(String type) {
    loss = "holds a " + type + ", so its writer may have lost digits";
  }

  void printedShort() {
    loss = "is printed with few digits, so its writer may have rounded it";
  }

  /** Gives the notes, under the field that the numbers have turned out to be. */
  void noteIn(Notes notes, Field subject) {
    if (loss != null) {
      notes.add(Note.ASSUMED, subject + " " + loss);
    }
    if (mayBeWidened && widened != null) {
      notes.add(Note.ASSUMED, subject + " " + widened);
    }
  }
}
