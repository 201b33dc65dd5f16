package org.countbound.engine.race;

import java.math.BigInteger;
import java.util.function.Supplier;
import org.countbound.engine.core.CountStopped;

/**
 * An exact method, with forecasts that are the same on every machine.
 *
 * @param work what the count costs. The race is tuned to its typical cost, so the count may spend
 *     up to twice as much, beyond its start
 * @param bytes no less than the count holds, except where the work is far beyond reach anyway
 */
public record ExactPlan(double work, double bytes, Supplier<BigInteger> count) {
  /** For a method that could never have the memory. */
  public static final ExactPlan HOPELESS =
      new ExactPlan(
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          () -> {
            throw CountStopped.outOfMemory();
          });
}
