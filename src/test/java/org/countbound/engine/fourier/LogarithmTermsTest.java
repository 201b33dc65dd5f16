package org.countbound.engine.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.countbound.engine.core.Reals.ROUNDOFF;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.core.TailBound;
import org.countbound.engine.form.Range;
import org.countbound.engine.form.Stage;
import org.junit.jupiter.api.Test;

/**
 * The rounding in logarithms (§6.5, §6.7, §8.2). Each total is near 1, so that the allowance that
 * grows with its logarithm cannot stand in for the term under test.
 */
class LogarithmTermsTest {
  private final Random random = new Random(1);
  private final StatedErrors errors = new StatedErrors();

  private void check(CountScale scale, TiltedLaw law) {
    BigDecimal ratio = law.total().multiply(Precise.exp(new BigDecimal(-scale.logZ())));
    errors.check(
        scale.logZError() + 5 * ROUNDOFF * scale.logZ(),
        Precise.distance(1, ratio),
        scale.toString());
  }

  private void check(Supplier<SpectrumKind.Sample> samples, double reached) {
    for (int trial = 0; trial < 15; trial++) {
      SpectrumKind.Sample sample = samples.get();
      check(sample.spectrum().scale(0), sample.law());
    }
    errors.assertReached(reached);
  }

  private double steepRate() {
    return 8 + 20 * random.nextDouble();
  }

  @Test
  void theTotalOfStages() {
    List<Stage> items = List.of(new Stage(new long[] {0, 1}, 50));
    check(() -> SpectrumKind.staged(items, List.of(), 1, steepRate()), 0.03);
  }

  @Test
  void theTotalOfRanges() {
    List<Range> ranges = Collections.nCopies(30, SpectrumKind.range(1, 2));
    check(() -> SpectrumKind.staged(List.of(), ranges, 1, steepRate()), 0.02);
  }

  @Test
  void theTotalOfColumns() {
    long[] columns = new long[30];
    Arrays.fill(columns, 2);
    for (int trial = 0; trial < 15; trial++) {
      TiltedLaw law = TiltedLaw.ofColumns(columns, steepRate());
      check(
          new TableSpectrum(columns, law.rate(), Shelf.NONE, SpectrumKind.unlimited()).scale(1),
          law);
    }
    errors.assertReached(0.02);
  }

  /** The tilt all but cancels a vast mass, and leaves the error of its logarithm. */
  @Test
  void theTotalWithMasses() {
    check(
        () -> {
          BigInteger[] masses = {BigInteger.ONE, new BigInteger(4000, random).setBit(4000)};
          Stage stage = new Stage(new long[] {0, 1000}, 3, masses);
          return SpectrumKind.staged(List.of(stage), List.of(), 1000, 2.773);
        },
        0.005);
  }

  /** The price all but cancels the rate, and leaves the error of their product. */
  @Test
  void theTotalWithAFixedSize() {
    long step = 1L << 40;
    List<Range> ranges =
        LongStream.range(0, 8).mapToObj(i -> SpectrumKind.range(step - i, 1)).toList();
    check(
        () -> {
          double rate = 1e-6 * (1 + random.nextDouble());
          return SpectrumKind.sized(ranges, 4, 4 * step, rate, -rate * (double) step, 1e-9);
        },
        0.002);
  }

  /** A logarithm up to 1e6, with more digits than a double has. */
  private BigDecimal someLog() {
    return BigDecimal.valueOf(random.nextLong(1L << 62), 13 + random.nextInt(5));
  }

  @Test
  void countsAllowForTheErrorOfTheTotalAndForCancelling() {
    for (int trial = 0; trial < 200; trial++) {
      BigDecimal logZ = someLog();
      double shift = 100 - logZ.doubleValue();
      double value = random.nextDouble();
      double error = trial % 3 == 0 ? 0 : 1e-7;
      double computed = logZ.doubleValue() + (trial % 3 == 1 ? error : -error);
      Enclosure bounds = new CountScale(computed, error, shift).counts(value, value);
      assertThat(Precise.exp(logZ.add(new BigDecimal(shift))).multiply(new BigDecimal(value)))
          .isBetween(new BigDecimal(bounds.lower()), new BigDecimal(bounds.upper()));
    }
  }

  @Test
  void aTailAllowsForTheErrorsOfBothTotalsAndOfThePeriod() {
    for (int trial = 0; trial < 200; trial++) {
      BigDecimal logZ = trial % 4 < 2 ? someLog() : BigDecimal.ZERO;
      BigDecimal logOther = logZ.add(BigDecimal.valueOf(random.nextLong(1L << 62), 19));
      double error = trial % 2 * 1e-7;
      Period period = Period.atLeast(1000 + 500 * random.nextDouble());
      TailBound tail =
          TailBound.of(
              0.375,
              0,
              logOther.doubleValue() - error,
              logZ.doubleValue() + error,
              error,
              Double.POSITIVE_INFINITY);
      BigDecimal decay = Precise.length(period).multiply(new BigDecimal("0.375"));
      errors.check(
          tail.foldedBy(period.length()),
          Precise.exp(logOther.subtract(logZ).subtract(decay)),
          "trial " + trial);
    }
    errors.assertReached(0.999999);
  }
}
