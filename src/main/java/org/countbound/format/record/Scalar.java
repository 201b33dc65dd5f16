package org.countbound.format.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A single value as text, with what its storage says beyond that. */
public record Scalar(String text, Kind kind) {
  /** How a value was stored. */
  public enum Kind {
    /** Words, or a number with all of its digits. */
    TEXT(null),
    HALF(null),
    FLOAT(null),
    DOUBLE(null),
    SECONDS(0),
    MILLISECONDS(-3),
    MICROSECONDS(-6),
    NANOSECONDS(-9),
    /** Shown in hexadecimal. */
    RAW_BYTES(null),
    BROKEN_TEXT(null);

    private final @Nullable Integer exponent;

    Kind(@Nullable Integer exponent) {
      this.exponent = exponent;
    }

    boolean isTime() {
      return exponent != null;
    }

    /** The power of ten that turns an amount of this unit into one of another. */
    int powerTo(Kind other) {
      return requireNonNull(exponent) - requireNonNull(other.exponent);
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Scalar of(String text) {
    return new Scalar(text, Kind.TEXT);
  }

  public static Scalar of(float value) {
    return new Scalar(NumberText.shortest(value), Kind.FLOAT);
  }

  public static Scalar of(double value) {
    return new Scalar(NumberText.shortest(value), Kind.DOUBLE);
  }

  /** Bytes as the text that they hold, or else in hexadecimal. */
  public static Scalar ofBytes(byte[] bytes) {
    String decoded = new String(bytes, UTF_8);
    return decoded.indexOf('\ufffd') < 0 || Arrays.equals(decoded.getBytes(UTF_8), bytes)
        ? of(decoded)
        : ofRawBytes(bytes);
  }

  public static Scalar ofRawBytes(byte[] bytes) {
    return new Scalar("0x" + HexFormat.of().formatHex(bytes), Kind.RAW_BYTES);
  }

  /** A half-precision float, by the shortest decimal that is nearer to it than to any other. */
  public static Scalar ofHalf(short bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    if (exponent == 0x1f) {
      return of(fraction != 0 ? Double.NaN : bits * Double.POSITIVE_INFINITY);
    }
    double step = Math.scalb(1.0, Math.max(1, exponent) - 25);
    double size = step * (exponent == 0 ? fraction : fraction + 0x400);
    BigDecimal exact = new BigDecimal(size);
    BigDecimal shown = exact;
    for (int digits = exact.precision(); step < 1 && digits > 0; digits--) {
      BigDecimal rounded = exact.round(new MathContext(digits));
      double error = rounded.doubleValue() - size;
      // Below a power of two the steps are half as long.
      if (Math.abs(error) < step / (error < 0 && fraction == 0 && exponent > 1 ? 4 : 2)) {
        shown = rounded;
      }
    }
    return new Scalar((bits < 0 ? "-" : "") + shown.toPlainString(), Kind.HALF);
  }

  /** The value in a message. */
  String shown() {
    return switch (kind) {
      case RAW_BYTES -> "raw bytes (as an Int128 is stored; cast it to a decimal or a string)";
      case BROKEN_TEXT -> "text that is not valid UTF-8";
      default -> RecordFault.quote(text);
    };
  }
}
