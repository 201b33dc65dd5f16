package org.countbound.problem;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of exact decimals. It holds longs over one power of ten where they fit, so that
 * ordinary instances never pay for big numbers.
 */
public final class Numbers {
  private static final int MOST_PRINTED = 20;

  private final long[] unscaled;
  private final BigDecimal @Nullable [] wide;
  private final int scale;

  private Numbers(long[] unscaled, BigDecimal @Nullable [] wide, int scale) {
    this.unscaled = unscaled;
    this.wide = wide;
    this.scale = scale;
  }

  /**
   * Makes a list of whole numbers.
   *
   * @param values which are copied
   * @return the list
   */
  public static Numbers of(long... values) {
    return new Numbers(values.clone(), null, 0);
  }

  /**
   * Makes a list of decimals. Trailing zeros are not kept.
   *
   * @param values none of them null
   * @return the list
   */
  public static Numbers of(List<BigDecimal> values) {
    Builder builder = new Builder();
    values.forEach(builder::add);
    return builder.build();
  }

  /**
   * Makes a list of decimals from doubles. Each stands for the shortest decimal that reads back as
   * it, so {@code 0.1} is exactly a tenth. Give floats, and numbers of more than 15 digits, as
   * text.
   *
   * @param values all finite
   * @return the list
   * @throws NumberFormatException if a value is infinite or not a number
   * @since 1.1.0
   */
  public static Numbers of(double... values) {
    return of(Arrays.stream(values).mapToObj(Numbers::shortest).toList());
  }

  /**
   * Makes a list of decimals from text, with every digit kept.
   *
   * @param values such as {@code "-12"}, {@code "0.1"} or {@code "1e30"}; none of them null
   * @return the list
   * @throws NumberFormatException if a value is no decimal
   * @since 1.1.0
   */
  public static Numbers of(String[] values) {
    return of(Arrays.stream(values).map(Numbers::parse).toList());
  }

  /**
   * Makes a list as {@link #of(String[])} does.
   *
   * @param first which stands apart so that {@code of()} has one meaning
   * @param more the other values
   * @return the list
   * @throws NumberFormatException if a value is no decimal
   * @since 1.1.0
   */
  public static Numbers of(String first, String... more) {
    return of(Stream.concat(Stream.of(first), Arrays.stream(more)).toArray(String[]::new));
  }

  private static BigDecimal parse(String text) {
    try {
      return new BigDecimal(text.strip());
    } catch (NumberFormatException malformed) {
      throw new NumberFormatException("'" + text + "' is not a decimal number");
    }
  }

  /** The JDK's own text of a double is not the shortest before Java 19, and so varies. */
  private static BigDecimal shortest(double value) {
    BigDecimal exact = new BigDecimal(value);
    // Rounding a normal double to 15 digits gives back any shorter decimal that it was made of.
    for (int digits = Math.abs(value) < Double.MIN_NORMAL ? 2 : 15; ; digits++) {
      // At a power of two, more decimals above it read back as it than below.
      for (RoundingMode way : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
        BigDecimal rounded = exact.round(new MathContext(digits, way));
        if (rounded.doubleValue() == value) {
          return rounded;
        }
      }
    }
  }

  /** {@return how many numbers there are} */
  public int size() {
    return wide == null ? unscaled.length : wide.length;
  }

  /**
   * Reads a number.
   *
   * @param index counted from 0
   * @return its exact value, perhaps with trailing zeros
   * @throws IndexOutOfBoundsException if there is no such number
   */
  public BigDecimal get(int index) {
    return wide == null ? BigDecimal.valueOf(unscaled[index], scale) : wide[index];
  }

  /** {@return the fewest decimal places that show every number exactly} */
  public int scale() {
    return scale;
  }

  /** {@return whether every number, times ten to the {@link #scale}, fits a long} */
  public boolean isCompact() {
    return wide == null;
  }

  /**
   * Reads a number without making an object.
   *
   * @param index counted from 0
   * @return the number times ten to the {@link #scale}
   * @throws ArithmeticException if that does not fit a long, which never happens in a compact list
   * @throws IndexOutOfBoundsException if there is no such number
   */
  public long unscaled(int index) {
    if (wide == null) {
      return unscaled[index];
    }
    BigInteger digits = wide[index].scaleByPowerOfTen(scale).toBigIntegerExact();
    if (digits.bitLength() >= Long.SIZE) {
      throw new ArithmeticException(
          "number " + index + " does not fit a long; check isCompact(), or use get()");
    }
    return digits.longValue();
  }

  int signum(int index) {
    return wide == null ? Long.signum(unscaled[index]) : wide[index].signum();
  }

  /** The sum of the numbers that have the given sign. */
  BigDecimal sumWithSign(int signum) {
    ExactSum sum = new ExactSum();
    for (int i = 0; i < size(); i++) {
      if (signum(i) == signum) {
        sum.add(this, i, 1);
      }
    }
    return sum.value();
  }

  int compare(int index, int other) {
    return wide == null
        ? Long.compare(unscaled[index], unscaled[other])
        : wide[index].compareTo(wide[other]);
  }

  /** This list's one number, so many times. */
  Numbers repeated(int times) {
    if (times == 0) {
      return of();
    }
    long[] compact = new long[wide == null ? times : 0];
    Arrays.fill(compact, wide == null ? unscaled[0] : 0);
    return new Numbers(
        compact,
        wide == null ? null : Collections.nCopies(times, wide[0]).toArray(BigDecimal[]::new),
        scale);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Numbers that
        && scale == that.scale
        && Arrays.equals(unscaled, that.unscaled)
        && Arrays.equals(wide, that.wide);
  }

  @Override
  public int hashCode() {
    return Objects.hash(scale, Arrays.hashCode(unscaled), Arrays.hashCode(wide));
  }

  /** Such as {@code [3, 5, 8.5]}. A long list is cut short. */
  @Override
  public String toString() {
    return textOfList(size(), i -> text(get(i)));
  }

  String textOfSets(int[] ends) {
    return textOfList(
        ends.length,
        set -> {
          int start = set == 0 ? 0 : ends[set - 1];
          return textOfList(ends[set] - start, i -> text(get(start + i)));
        });
  }

  static String text(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  private static String textOfList(int size, IntFunction<String> element) {
    return IntStream.range(0, Math.min(size, MOST_PRINTED))
        .mapToObj(element)
        .collect(
            Collectors.joining(
                ", ",
                "[",
                size > MOST_PRINTED ? ", and " + (size - MOST_PRINTED) + " more]" : "]"));
  }

  /** Collects numbers one at a time. Equal lists end in the same representation. */
  public static final class Builder {
    private static final int LONG_DIGITS = 19;

    private long[] unscaled;
    private @Nullable List<BigDecimal> wide;
    private int size;
    private int scale;

    /** Starts an empty list. */
    public Builder() {
      this(32);
    }

    /**
     * Starts an empty list, with room for some numbers.
     *
     * @param expectedSize holding exactly this many takes no copying
     */
    public Builder(int expectedSize) {
      unscaled = new long[Math.max(1, expectedSize)];
    }

    /**
     * Appends a whole number.
     *
     * @param value any
     */
    public void add(long value) {
      if (scale == 0 && wide == null) {
        append(value);
      } else {
        add(BigDecimal.valueOf(value));
      }
    }

    /**
     * Appends a decimal.
     *
     * @param value not null
     */
    public void add(BigDecimal value) {
      int places = requireNonNull(value, "value").scale();
      // Most numbers fit the scale that the list has already.
      if (wide == null
          && places >= 0
          && places <= scale
          && value.precision() < LONG_DIGITS - (scale - places)) {
        append(value.movePointRight(scale).longValue());
        return;
      }
      BigDecimal plain = withoutTrailingZeros(value);
      if (wide == null && !appendCompactly(plain)) {
        wide = new ArrayList<>();
        for (int i = 0; i < size; i++) {
          wide.add(BigDecimal.valueOf(unscaled[i], scale));
        }
        unscaled = new long[0];
      }
      if (wide != null) {
        wide.add(plain);
        size++;
        scale = Math.max(scale, plain.scale());
      }
    }

    /** {@return how many numbers were added} */
    public int size() {
      return size;
    }

    /** {@return whether the numbers so far fit longs over one power of ten} */
    public boolean isCompact() {
      return wide == null;
    }

    /** {@return the numbers so far; later additions do not change it} */
    public Numbers build() {
      return wide == null
          ? new Numbers(
              size == unscaled.length ? unscaled : Arrays.copyOf(unscaled, size), null, scale)
          : new Numbers(
              unscaled,
              wide.stream().map(Builder::withoutTrailingZeros).toArray(BigDecimal[]::new),
              scale);
    }

    /** BigDecimal strips one zero for each division, which is quadratic on long runs of them. */
    private static BigDecimal withoutTrailingZeros(BigDecimal value) {
      if (value.precision() <= 2 * LONG_DIGITS) {
        return value.stripTrailingZeros();
      }
      BigInteger digits = value.unscaledValue();
      int places = value.scale();
      for (int zeros = Integer.highestOneBit(digits.getLowestSetBit()); zeros > 0; zeros /= 2) {
        BigInteger[] division = digits.divideAndRemainder(BigInteger.TEN.pow(zeros));
        if (division[1].signum() == 0) {
          digits = division[0];
          places -= zeros;
        }
      }
      return new BigDecimal(digits, places);
    }

    private boolean appendCompactly(BigDecimal value) {
      int places = Math.max(scale, value.scale());
      if (places >= LONG_DIGITS || (long) value.precision() - value.scale() > LONG_DIGITS) {
        return false;
      }
      try {
        long digits = value.movePointRight(places).longValueExact();
        if (places > scale) {
          long factor = BigInteger.TEN.pow(places - scale).longValueExact();
          long[] rescaled = new long[unscaled.length];
          for (int i = 0; i < size; i++) {
            rescaled[i] = Math.multiplyExact(unscaled[i], factor);
          }
          unscaled = rescaled;
          scale = places;
        }
        append(digits);
        return true;
      } catch (ArithmeticException overflow) {
        return false;
      }
    }

    private void append(long value) {
      if (size == unscaled.length) {
        unscaled = Arrays.copyOf(unscaled, size * 2);
      }
      unscaled[size++] = value;
    }
  }
}
