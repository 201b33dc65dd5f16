package org.countbound.engine.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.core.Shelf;
import org.countbound.engine.core.TailBound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a whole round states, against the true error of its centre (§4, §5, §6.2, §6.4). Folding is
 * part of the truth here, so it cannot hide another term.
 */
class RoundTermsTest {
  private static final TailBound NO_TAIL = new TailBound(1, 0, 0);

  private final Random random = new Random(1);
  private final StatedErrors errors = new StatedErrors();

  /** With no frequencies given, the round is on the lattice. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "rounding, ITEMS, 0, 0, 0, 1e-4",
    "the spectrum's error, SIZED, 0, 0, 0.02, 1e-3",
    "skips, SETS, 0, 0.3, 0, 0.02",
    "the envelope, MASSES, 8, 0, 0, 0.1"
  })
  void theRadiusOfASum(
      String term,
      SpectrumKind kind,
      long frequencies,
      double allowance,
      double neglected,
      double reached) {
    for (int trial = 0; trial < 15; trial++) {
      SpectrumKind.Sample sample = kind.draw(random, neglected);
      SumSpectrum spectrum = sample.spectrum();
      spectrum.foldSizes(1e-30);
      Kernel kernel =
          frequencies == 0
              ? new LatticeKernel(spectrum.rate(), Period.wholeAtLeast(100), Kernel.NO_WINDOW)
              : new EnvelopeKernel(
                  spectrum.rate(), Period.atLeast(100), frequencies, Kernel.NO_WINDOW);
      SumRound round = new SumRound(spectrum, kernel, allowance, SpectrumKind.unlimited());
      do {
        round.advance();
      } while (!round.isDone());
      SumRound.Result result = round.result(NO_TAIL, NO_TAIL, 0);
      BigDecimal truth =
          TiltedLaw.mean(
              sample.law().chances(),
              sum -> Precise.folded(kernel, Kernel.NO_WINDOW, spectrum.limit() - sum));
      errors.check(result.radius(), Precise.distance(result.centre(), truth), term + " " + trial);
    }
    errors.assertReached(reached);
  }

  private static TableRound round(long[] columns, double rate, long target, double negligible) {
    TableSpectrum spectrum = new TableSpectrum(columns, rate, Shelf.NONE, SpectrumKind.unlimited());
    return new TableRound(spectrum, target, Period.wholeAtLeast(32), negligible, NO_TAIL, NO_TAIL);
  }

  @Test
  void theRoundingOfATable() {
    for (int trial = 0; trial < 30; trial++) {
      long[] columns = RandomInstances.uniform(random, 4, 7);
      TiltedLaw law = TiltedLaw.ofColumns(columns, 4 * random.nextDouble());
      TableRound round = round(columns, law.rate(), 2, 0);
      while (!round.isExhausted()) {
        round.advance();
      }
      BigDecimal truth = law.chances().getOrDefault(2L, BigDecimal.ZERO);
      errors.check(
          round.rounding() / 32, Precise.distance(round.centre / 32, truth), "at " + trial);
    }
    errors.assertReached(1e-3);
  }

  /** A last column of 0 lets a frequency be skipped at a cutoff just above its modulus. */
  @Test
  void aTablesSkipCoversTheFrequencyAndItsMirrorImage() {
    for (int trial = 0; trial < 10; trial++) {
      long[] columns = {1 + random.nextInt(7), 0};
      TiltedLaw law = TiltedLaw.ofColumns(columns, random.nextDouble());
      BigDecimal modulus = law.characteristic(1L << 59).modulus();
      TableRound round = round(columns, law.rate(), 2, 1.001 * modulus.doubleValue());
      round.advance();
      errors.check(round.skipped, modulus.add(modulus), "trial " + trial);
    }
    errors.assertReached(0.99);
  }

  @Test
  void theRemainderOfATableCoversAllLaterFrequencies() {
    for (int trial = 0; trial < 12; trial++) {
      long[] columns = RandomInstances.uniform(random, 1 + trial % 2, 9);
      TiltedLaw law = TiltedLaw.ofColumns(columns, 2 * random.nextDouble());
      BigDecimal[] moduli = new BigDecimal[17];
      Arrays.setAll(moduli, k -> law.characteristic((long) k << 59).modulus());
      TableRound round = round(columns, law.rate(), 3, 0);
      for (; !round.isExhausted(); round.advance()) {
        // Each frequency but the last has a mirror image.
        BigDecimal later =
            Arrays.stream(moduli, (int) round.done() + 1, 16)
                .reduce(moduli[16], (sum, modulus) -> sum.add(modulus).add(modulus));
        errors.check(round.remainder(), later, "trial %d, after %d".formatted(trial, round.done()));
      }
      assertThat(round.remainder()).isZero();
    }
    errors.assertReached(0.9);
  }
}
