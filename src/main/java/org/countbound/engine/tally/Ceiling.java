package org.countbound.engine.tally;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.countbound.engine.core.CountTooLong;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Interval;
import org.countbound.engine.core.Reals;
import org.countbound.engine.core.Tuned;
import org.jspecify.annotations.Nullable;

/** Joins what a stopped count has found with what its instance alone shows. */
final class Ceiling {
  /** An upper bound from the instance alone is a power of ten if its logarithm passes this. */
  @Tuned private static final double LONGEST_LOG = 1e7;

  private Ceiling() {}

  /** The count is at least {@code least}, and its natural logarithm at most {@code logMost}. */
  static Interval over(@Nullable Enclosure found, BigInteger least, double logMost) {
    if (logMost <= LONGEST_LOG) {
      return Interval.of(whole(found, least, logMost));
    }
    if (found != null) {
      return Interval.of(found);
    }
    double digits = Math.ceil(logMost / Reals.LN_10) + 1;
    if (digits >= Integer.MAX_VALUE) {
      throw new CountTooLong();
    }
    return new Interval(BigDecimal.ZERO, BigDecimal.ONE.scaleByPowerOfTen((int) digits));
  }

  static Enclosure whole(@Nullable Enclosure found, BigInteger least, double logMost) {
    Enclosure any = Enclosure.ofLogs(Double.NEGATIVE_INFINITY, logMost);
    return any.intersect(found == null ? new Enclosure(least, any.upper()) : found);
  }
}
