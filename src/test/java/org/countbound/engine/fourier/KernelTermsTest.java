package org.countbound.engine.fourier;

import static org.countbound.engine.core.Reals.ROUNDOFF;

import java.math.BigDecimal;
import java.util.Random;
import java.util.function.Supplier;
import org.countbound.engine.core.Complex;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The envelope and the charge for a skipped frequency (§3, §4). A kernel is linear in the law, so a
 * single sum is its worst case.
 */
class KernelTermsTest {
  private static Supplier<Kernel> kernels(Random random, boolean onLattice, long window) {
    double length = 40 + 200 * random.nextDouble();
    double rate = Math.pow(10, 1.3 - 3 * random.nextDouble()) / length;
    long frequencies = 1 + random.nextInt(60);
    return () ->
        onLattice
            ? new LatticeKernel(rate, Period.wholeAtLeast(length), window)
            : new EnvelopeKernel(rate, Period.atLeast(length), frequencies, window);
  }

  @ParameterizedTest
  @CsvSource({"false,", "false, 17", "true,", "true, 17"})
  void theEnvelopeAndRoundingCoverEverySum(boolean onLattice, @Nullable Long shortWindow) {
    long window = shortWindow == null ? Kernel.NO_WINDOW : shortWindow;
    Random random = new Random(1);
    StatedErrors errors = new StatedErrors();
    for (int trial = 0; trial < 30; trial++) {
      Supplier<Kernel> fresh = kernels(random, onLattice, window);
      for (long room = -20; room < 40; room++) {
        Kernel kernel = fresh.get();
        long phase = kernel.period.step() / 2 * (2 * room + kernel.doubledMargin());
        for (long k = 0; k <= kernel.frequencies(); k++) {
          kernel.add(k, Complex.turn(k * phase));
        }
        // The share of §6.2 for the coefficients and their sum.
        double rounding = kernel.coefficients * ROUNDOFF * (double) (2 * kernel.terms + 256);
        BigDecimal truth = Precise.folded(kernel, window, room);
        errors.check(
            kernel.mass() * kernel.envelope + rounding,
            Precise.distance(kernel.mass() * kernel.centre, truth),
            "trial %d, room %d".formatted(trial, room));
      }
    }
    errors.assertReached(onLattice ? 1e-2 : 0.85);
  }

  @ParameterizedTest
  @CsvSource({"false,", "false, 1", "false, 17", "true,", "true, 1", "true, 17"})
  void aSkipIsChargedTheMostThatItsTermCouldMoveEitherEnd(
      boolean onLattice, @Nullable Long shortWindow) {
    Random random = new Random(1);
    StatedErrors errors = new StatedErrors();
    for (int trial = 0; trial < 60; trial++) {
      Supplier<Kernel> fresh =
          kernels(random, onLattice, shortWindow == null ? Kernel.NO_WINDOW : shortWindow);
      for (long k = 1; k <= fresh.get().frequencies(); k++) {
        Kernel real = fresh.get();
        Kernel imaginary = fresh.get();
        Kernel skipping = fresh.get();
        real.add(k, new Complex(1, 0));
        imaginary.add(k, new Complex(0, 1));
        // A block is charged at its first frequency.
        skipping.skip(Math.max(1, k - trial % 3), 1);
        for (int end = -1; end <= 1; end += 2) {
          double moved =
              Math.hypot(
                  real.centre + end * real.envelope, imaginary.centre + end * imaginary.envelope);
          // The charge can be exact, and a round allows for its rounding.
          errors.check(
              skipping.skipped() * (1 + 1e-14),
              real.mass() * moved,
              "trial %d, k %d".formatted(trial, k));
        }
      }
    }
    errors.assertReached(0.51);
  }
}
