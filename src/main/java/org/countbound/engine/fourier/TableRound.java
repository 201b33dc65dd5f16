package org.countbound.engine.fourier;

import org.countbound.engine.core.Complex;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Reals;
import org.countbound.engine.core.TailBound;

/**
 * The inversion for a table (§5). After any number of frequencies, and for any period and cutoff,
 * it has a valid interval.
 */
final class TableRound {
  private final TableSpectrum spectrum;
  private final long target;
  private final Period period;
  private final double negligible;
  private final double folded;

  // Sums in units of 1 / M, which start with frequency 0.
  double centre = 1;
  double skipped;
  private double moduli = 1;
  private long done;

  /** Frequency k is skipped once it is known to be below {@code negligible / k}. */
  TableRound(
      TableSpectrum spectrum,
      long target,
      Period wholePeriod,
      double negligible,
      TailBound above,
      TailBound below) {
    this.spectrum = spectrum;
    this.target = target;
    this.period = wholePeriod;
    this.negligible = negligible;
    folded = above.foldedBy(period.length()) + below.foldedBy(period.length());
  }

  long done() {
    return done;
  }

  boolean isExhausted() {
    return done == period.half();
  }

  /** Adds the next frequency and its mirror image. */
  void advance() {
    long k = ++done;
    int copies = isExhausted() ? 1 : 2;
    double cutoff = negligible / (double) k;
    Complex sum = spectrum.at(k * (period.step() / 2), cutoff);
    if (sum == null) {
      skipped += copies * cutoff;
    } else {
      centre += copies * sum.times(Complex.turn(k * period.step() * target)).re();
      moduli += copies * Math.sqrt(sum.norm());
    }
  }

  /** The most that all later frequencies add, taken in blocks that grow by half. */
  double remainder() {
    double sum = 0;
    for (long first = done + 1; first <= period.half(); first += blockAt(first)) {
      double ceiling = spectrum.ceilingFrom(first * (period.step() / 2));
      double allTheRest = 2 * ceiling * (double) (period.half() - first + 1);
      if (allTheRest <= Math.max(1e-3 * sum, 1e-20)) {
        return sum + allTheRest;
      }
      sum += Math.min(allTheRest, 2 * ceiling * (double) blockAt(first));
    }
    return sum;
  }

  private static long blockAt(long first) {
    return (first + 1) / 2;
  }

  /** The floating-point error of the sums. */
  double rounding() {
    return (moduli + skipped) * (spectrum.error() + Reals.ROUNDOFF * (double) (2 * done + 128));
  }

  /** The bounds, given the current {@link #remainder}. */
  Enclosure counts(double remainder) {
    double radius = skipped + rounding() + remainder * (1 + 256 * Reals.ROUNDOFF);
    double length = period.length();
    return spectrum
        .scale(target)
        .counts(
            (centre - radius) / length - folded * (1 + 16 * Reals.ROUNDOFF),
            Math.min(1, (centre + radius) / length));
  }
}
