package org.countbound.engine.fourier;

import static org.countbound.engine.fourier.Precise.DIGITS;

import java.math.BigDecimal;
import org.countbound.engine.core.Complex;

/** A complex number to 60 digits. */
record PreciseComplex(BigDecimal re, BigDecimal im) {
  static final PreciseComplex ZERO = new PreciseComplex(BigDecimal.ZERO, BigDecimal.ZERO);
  static final PreciseComplex ONE = new PreciseComplex(BigDecimal.ONE, BigDecimal.ZERO);

  /** Of an angle in 2^-64 of a turn. */
  static PreciseComplex turn(long angle) {
    return angle == 0 ? ONE : new PreciseComplex(Precise.cos(angle), Precise.sin(angle));
  }

  PreciseComplex plus(PreciseComplex other) {
    return new PreciseComplex(re.add(other.re, DIGITS), im.add(other.im, DIGITS));
  }

  PreciseComplex times(BigDecimal factor) {
    return new PreciseComplex(re.multiply(factor, DIGITS), im.multiply(factor, DIGITS));
  }

  PreciseComplex times(PreciseComplex other) {
    return times(other.re).plus(new PreciseComplex(im.negate(), re).times(other.im));
  }

  BigDecimal modulus() {
    return re.pow(2).add(im.pow(2)).sqrt(DIGITS);
  }

  double distanceTo(Complex computed) {
    return Math.hypot(Precise.distance(computed.re(), re), Precise.distance(computed.im(), im));
  }
}
