package org.countbound.engine.fisher;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.countbound.engine.core.Aim;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Denominator;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Interval;
import org.countbound.engine.core.Reals;

/**
 * The best bounds on a p-value so far, and whether they are close enough. Every method reports
 * here.
 */
public final class PValue implements Aim {
  /** A smaller number would not fit a decimal's exponent, after a few products. */
  @ForProof private static final int MOST_ZEROS = 1_000_000_000;

  @ForProof private static final int DIGITS = 17;

  private final double epsilon;
  private double logLower = Double.NEGATIVE_INFINITY;
  private double logUpper;
  private Interval best = Interval.ANY_PROBABILITY;
  private boolean met;

  public PValue(double epsilon) {
    this.epsilon = epsilon;
  }

  @Override
  public double epsilon() {
    return epsilon;
  }

  public Interval best() {
    return best;
  }

  @Override
  public boolean isMet() {
    return met;
  }

  double logLower() {
    return logLower;
  }

  double logUpper() {
    return logUpper;
  }

  /** Takes bounds on the logarithm, which must cover their own errors. */
  void offer(double lower, double upper) {
    logLower = Math.max(logLower, lower);
    logUpper = Math.min(logUpper, upper);
    if (!(logLower <= logUpper)) {
      throw new IllegalStateException("the bounds cross, so one of them is wrong");
    }
    best = new Interval(decimal(logLower, -1), decimal(logUpper, 1));
    met =
        best.upper().compareTo(best.lower().multiply(new BigDecimal(epsilon).add(BigDecimal.ONE)))
            <= 0;
    if (logUpper < -MOST_ZEROS * Reals.LN_10) {
      throw CountStopped.outOfRange(
          "the p-value is too small to be written; it is below the upper bound");
    }
  }

  void offerExactly(BigInteger extreme, Denominator all) {
    best = all.certified(Enclosure.exactly(extreme), epsilon);
    met = true;
  }

  static CountStopped tooFine() {
    return CountStopped.declined("doubles cannot hold this p-value closely enough");
  }

  private static BigDecimal decimal(double log, int side) {
    double zeros = Math.ceil(-log / Reals.LN_10);
    if (zeros > MOST_ZEROS + 1.0) {
      return side < 0 ? BigDecimal.ZERO : BigDecimal.ONE.scaleByPowerOfTen(-MOST_ZEROS);
    }
    int places = (int) zeros + DIGITS + 2;
    double shifted = log + places * Reals.LN_10 + side * 4 * Reals.ROUNDOFF * (50 - log);
    Enclosure digits = Enclosure.ofLogs(shifted, shifted);
    // An enclosure rounds inward to whole numbers, which this value need not be.
    return new BigDecimal(
            (side < 0 ? digits.lower() : digits.upper()).add(BigInteger.valueOf(side)), places)
        .round(new MathContext(DIGITS, side < 0 ? RoundingMode.FLOOR : RoundingMode.CEILING))
        .min(BigDecimal.ONE)
        .stripTrailingZeros();
  }
}
