package org.countbound.engine.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.countbound.engine.fourier.Precise.DIGITS;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.function.LongPredicate;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.core.Shelf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What other periods and other sizes fold in (§2, §5, §8). Chernoff's bound is loose enough to hide
 * a slip, so each term is also held against the true value of its own formula.
 */
class FoldingTermsTest {
  private final Random random = new Random(1);
  private int inFull;

  /** Chernoff's bound on the sums from an edge on, from the total at another rate. */
  private void assertTail(double stated, TiltedLaw law, double otherRate, double edge) {
    BigDecimal slope = new BigDecimal(otherRate).subtract(new BigDecimal(law.rate()));
    BigDecimal formula =
        Precise.exp(slope.multiply(new BigDecimal(edge)))
            .multiply(law.at(otherRate).total())
            .divide(law.total(), DIGITS);
    if (stated > 0 && stated < 1) {
      assertThat(new BigDecimal(stated))
          .isBetween(formula, formula.multiply(new BigDecimal("1.000000001")));
      inFull++;
    }
  }

  private static void assertCovers(double stated, Map<Long, BigDecimal> chances, LongPredicate in) {
    BigDecimal mass =
        TiltedLaw.mean(chances, sum -> in.test(sum) ? BigDecimal.ONE : BigDecimal.ZERO);
    assertThat(new BigDecimal(stated)).isGreaterThanOrEqualTo(mass);
  }

  @ParameterizedTest
  @EnumSource
  void bothTailsOfASum(SpectrumKind kind) {
    for (int trial = 0; trial < 5; trial++) {
      SpectrumKind.Sample sample = kind.draw(random, 1e-9);
      SumSpectrum spectrum = sample.spectrum();
      TiltedLaw law = sample.law();
      Map<Long, BigDecimal> chances = law.chances();
      double limit = (double) spectrum.limit();
      // The second is the longest period at which the least sum still folds in.
      for (double period : new double[] {20 + random.nextInt(10), (double) sample.limit() + 0.5}) {
        double slope = 1.2 * law.rate() * random.nextDouble();
        double above = spectrum.above(slope).foldedBy(period);
        assertTail(above, law, Math.max(0, law.rate() - slope), limit + period);
        assertCovers(above, chances, sum -> (double) sum >= limit + period);
        double below = spectrum.below(slope).foldedBy(period);
        assertTail(below, law, law.rate() + slope, limit + 0.5 - period);
        assertCovers(below, chances, sum -> (double) sum <= limit + 0.5 - period);
      }
    }
    assertThat(inFull).isGreaterThan(7);
  }

  @Test
  void bothTailsOfATable() {
    for (int trial = 0; trial < 20; trial++) {
      long[] columns = RandomInstances.uniform(random, 5, 12);
      long span = Arrays.stream(columns).sum();
      long target = span / 2 - trial % 3;
      TiltedLaw law = TiltedLaw.ofColumns(columns, 0.1 * random.nextDouble());
      Map<Long, BigDecimal> chances = law.chances();
      TableSpectrum spectrum =
          new TableSpectrum(columns, law.rate(), Shelf.NONE, SpectrumKind.unlimited());
      for (long period : new long[] {8, target, span - target}) {
        double slope = 0.2 * random.nextDouble();
        double above = spectrum.above(slope, target).foldedBy((double) period);
        assertTail(above, law, law.rate() - slope, (double) (target + period));
        assertCovers(above, chances, sum -> sum >= target + period);
        double below = spectrum.below(slope, target).foldedBy((double) period);
        assertTail(below, law, law.rate() + slope, (double) (target - period));
        assertCovers(below, chances, sum -> sum <= target - period);
      }
    }
    assertThat(inFull).isGreaterThan(80);
  }

  /** At frequency 0 the spectrum is the chance of the right size and of those that fold onto it. */
  @Test
  void otherSizesOnEitherSide() {
    StatedErrors errors = new StatedErrors();
    for (int trial = 0; trial < 60; trial++) {
      // Near either end, only one side has sizes to fold in.
      int taken = trial % 2 == 0 ? 2 : 10;
      double price = (trial % 2 == 0 ? 1 : -1) * (0.5 + 2 * random.nextDouble());
      SpectrumKind.Sample sample =
          SpectrumKind.sized(
              Collections.nCopies(12, SpectrumKind.range(9, 1)), taken, 50, 0.01, price, 1e-30);
      SumSpectrum spectrum = sample.spectrum();
      double stated = spectrum.foldSizes(0.05 + 0.9 * random.nextDouble());
      errors.check(
          stated + spectrum.error(),
          sample.law().characteristic(0).distanceTo(spectrum.atZero()),
          "trial " + trial);
    }
    errors.assertReached(0.1);
  }
}
