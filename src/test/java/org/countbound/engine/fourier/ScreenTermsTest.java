package org.countbound.engine.fourier;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.countbound.engine.core.TurnAngles;
import org.countbound.engine.form.Range;
import org.countbound.engine.form.Stage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The screen's bounds in floats, against doubles (§4, §6.3, §8.2). With so few stages a bound is
 * the modulus itself, but for its pad and the slip within a stride.
 */
class ScreenTermsTest {
  private final Random random = new Random(1);
  private final StatedErrors errors = new StatedErrors();

  private void checkBlock(BlockBounds block, long first, LongToDoubleFunction modulus) {
    int half = block.points() / 2;
    float[] downward = new float[half];
    float[] upward = new float[half];
    block.start(first);
    IntStream.range(0, block.stages()).forEach(block::apply);
    block.write(-1, downward);
    block.write(1, upward);
    for (int j = 0; j < block.points() * block.stride(); j++) {
      int point = j / block.stride();
      float bound = point < half ? downward[half - 1 - point] : upward[point - half];
      errors.check(bound, modulus.applyAsDouble(first + j), "frequency " + (first + j));
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, false", "4, 1, false", "2, 8, false", "2, 16, true", "3, 16, true"})
  void theProductOfStages(int values, int repeats, boolean strided) {
    for (int trial = 0; trial < 10; trial++) {
      long[] listed = random.longs(1, 1000).distinct().limit(values).sorted().toArray();
      listed[0] = 0;
      SumSpectrum spectrum =
          SpectrumKind.staged(List.of(new Stage(listed, repeats)), List.of(), 1000, 1e-3)
              .spectrum();
      long step = Period.atLeast(strided ? 3e5 : 1500).step();
      BlockBounds block = spectrum.blockBounds(step, 2000, strided ? 0.5 : 1e-9);
      assertThat(block.stride() > 1).isEqualTo(strided);
      checkBlock(block, 1, k -> Math.sqrt(requireNonNull(spectrum.at(k, step, 0)).norm()));
    }
    errors.assertReached(0.9);
  }

  /** Against the bound of §8.1 itself, at every frequency of a stride. */
  @ParameterizedTest
  @CsvSource({"3, 1e5, 1e-9, false", "60, 1500, 1e-9, false", "60, 3e6, 0.5, true"})
  void theResultantOfRanges(int items, double period, double cutoff, boolean strided) {
    for (int trial = 0; trial < 10; trial++) {
      List<Range> ranges =
          IntStream.range(0, items)
              .mapToObj(i -> SpectrumKind.range(20L * (items - i), 1))
              .toList();
      SizedSpectrum spectrum =
          (SizedSpectrum)
              SpectrumKind.sized(ranges, items / 2, 50_000, 1e-6, random.nextDouble(), 1e-9)
                  .spectrum();
      long step = Period.atLeast(period).step();
      BlockBounds block = spectrum.blockBounds(step, 2000, cutoff);
      assertThat(block.stride() > 1).isEqualTo(strided);
      checkBlock(block, 1, k -> Math.exp(-leastDamping(spectrum, k * step) / 2));
    }
    errors.assertReached(0.9);
  }

  private static double leastDamping(SizedSpectrum spectrum, long turn) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < spectrum.steps.length; i++) {
      re += spectrum.strengths[i] * TurnAngles.cos(turn * spectrum.steps[i]);
      im += spectrum.strengths[i] * TurnAngles.sin(turn * spectrum.steps[i]);
    }
    return Arrays.stream(spectrum.strengths).sum() - Math.hypot(re, im);
  }
}
