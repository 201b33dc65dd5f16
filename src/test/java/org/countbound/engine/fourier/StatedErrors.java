package org.countbound.engine.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;

/** Holds stated errors against true ones, and keeps how near the true ones came. */
final class StatedErrors {
  private double nearest;

  void check(double stated, BigDecimal truth, String what) {
    assertThat(new BigDecimal(stated)).as(what).isGreaterThanOrEqualTo(truth);
    nearest = Math.max(nearest, stated > 0 ? truth.doubleValue() / stated : 0);
  }

  void check(double stated, double truth, String what) {
    check(stated, new BigDecimal(truth), what);
  }

  /** Some true error was this share of its bound, so a bound below that share would have failed. */
  void assertReached(double share) {
    assertThat(nearest).as("the greatest share of a bound that was needed").isGreaterThan(share);
  }
}
