package org.countbound.engine.fourier;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Elementary functions to 60 digits, as the reference for rounding bounds. */
public final class Precise {
  static final MathContext DIGITS = new MathContext(60);

  private static final BigDecimal TWO_PI =
      new BigDecimal("6.28318530717958647692528676655900576839433879875021164194988918");
  private static final BigDecimal UNIT =
      TWO_PI.divide(new BigDecimal(BigInteger.ONE.shiftLeft(64)), DIGITS);

  private Precise() {}

  /** Of an angle in 2^-64 of a turn. */
  static BigDecimal sin(long angle) {
    BigDecimal x = UNIT.multiply(BigDecimal.valueOf(angle), DIGITS);
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal term = x;
    for (int n = 1; n < 70; n += 2) {
      sum = sum.add(term, DIGITS);
      term =
          term.multiply(x.pow(2), DIGITS).divide(BigDecimal.valueOf(-(n + 1L) * (n + 2)), DIGITS);
    }
    return sum;
  }

  static BigDecimal cos(long angle) {
    return sin(angle + (1L << 62));
  }

  public static BigDecimal exp(BigDecimal x) {
    BigDecimal small = x.divide(BigDecimal.valueOf(1 << 20), DIGITS);
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal term = BigDecimal.ONE;
    for (int n = 1; n < 25; n++) {
      sum = sum.add(term, DIGITS);
      term = term.multiply(small).divide(BigDecimal.valueOf(n), DIGITS);
    }
    return sum.pow(1 << 20, DIGITS);
  }

  /**
   * The real and imaginary part of {@code E[exp(-i h S)]} under a tilt, straight from the
   * definition.
   */
  static BigDecimal[] characteristic(List<long[]> stages, double rate, long step) {
    BigDecimal re = BigDecimal.ONE;
    BigDecimal im = BigDecimal.ZERO;
    for (long[] stage : stages) {
      BigDecimal total = BigDecimal.ZERO;
      BigDecimal cos = BigDecimal.ZERO;
      BigDecimal sin = BigDecimal.ZERO;
      for (long value : stage) {
        BigDecimal weight = exp(new BigDecimal(-rate).multiply(BigDecimal.valueOf(value)));
        total = total.add(weight);
        cos = cos.add(weight.multiply(cos(step * value)));
        sin = sin.subtract(weight.multiply(sin(step * value)));
      }
      BigDecimal nextRe = re.multiply(cos).subtract(im.multiply(sin)).divide(total, DIGITS);
      im = re.multiply(sin).add(im.multiply(cos)).divide(total, DIGITS);
      re = nextRe;
    }
    return new BigDecimal[] {re, im};
  }

  static BigDecimal length(Period period) {
    return new BigDecimal(0x1p64).divide(BigDecimal.valueOf(period.step()), DIGITS);
  }

  /**
   * The periodic function whose mean a kernel takes (§2, §3.1), at a sum so far below the limit.
   */
  static BigDecimal folded(Kernel kernel, long window, long room) {
    BigDecimal period = length(kernel.period);
    BigDecimal y = new BigDecimal((double) room + kernel.doubledMargin() / 2.0);
    BigDecimal rest = y.subtract(period.multiply(y.divide(period, 0, RoundingMode.FLOOR)));
    return rest.compareTo(BigDecimal.valueOf(window)) < 0
        ? exp(rest.multiply(new BigDecimal(-kernel.rate)))
        : BigDecimal.ZERO;
  }

  static double distance(double computed, BigDecimal truth) {
    return new BigDecimal(computed).subtract(truth).abs().doubleValue();
  }
}
