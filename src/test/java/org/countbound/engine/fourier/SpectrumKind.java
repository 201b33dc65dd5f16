package org.countbound.engine.fourier;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.core.Budget;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.Range;
import org.countbound.engine.form.Stage;

/** Small seeded spectra, one kind for each way through the code, each beside its true law. */
enum SpectrumKind {
  ITEMS,
  SETS,
  MASSES,
  RANGES,
  SIZED,
  SIZED_RANGES,
  FEW_OF_MANY;

  /** No value or step passes this. */
  static final int WIDEST = 24;

  /** The limit is the one from before any steps were moved. */
  record Sample(SumSpectrum spectrum, TiltedLaw law, long limit) {}

  static Budget unlimited() {
    return new Budget(System.nanoTime(), Long.MAX_VALUE, Long.MAX_VALUE, () -> false);
  }

  /** With a fixed size, angles and powers are left out below about {@code neglected}. */
  Sample draw(Random random, double neglected) {
    double rate = 0.02 + 0.1 * random.nextDouble();
    long limit = 30 + random.nextInt(15);
    return switch (this) {
      case ITEMS -> staged(stages(random, 8, 2, false), List.of(), limit, rate);
      case SETS -> staged(stages(random, 4, 4, false), List.of(), limit, rate);
      case MASSES -> staged(stages(random, 5, 2 + random.nextInt(2), true), List.of(), limit, rate);
      case RANGES -> staged(List.of(), ranges(random, 3, 7), limit, rate);
      case SIZED -> sized(ranges(random, 16, 1), 5, limit, rate, random.nextDouble(), neglected);
      case SIZED_RANGES ->
          sized(ranges(random, 6, 4), 5, limit, rate, random.nextDouble(), neglected);
      case FEW_OF_MANY ->
          sized(ranges(random, 32, 2), 4, limit, rate, 1.7 + random.nextDouble(), neglected);
    };
  }

  private static List<Stage> stages(Random random, int count, int values, boolean withMasses) {
    List<Stage> stages = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      LongStream others = random.longs(1, WIDEST + 1).distinct().limit(values - 1L).sorted();
      BigInteger[] masses = new BigInteger[values];
      Arrays.setAll(masses, v -> BigInteger.valueOf(1 + random.nextInt(1000)));
      stages.add(
          new Stage(
              LongStream.concat(LongStream.of(0), others).toArray(),
              1 + random.nextInt(2),
              withMasses ? masses : null));
    }
    return stages;
  }

  /** The widest step first. */
  private static List<Range> ranges(Random random, int count, int mostCopies) {
    long[] steps = random.longs(count, 1, WIDEST + 1).map(step -> -step).sorted().toArray();
    return Arrays.stream(steps)
        .mapToObj(step -> range(-step, 1 + random.nextInt(mostCopies)))
        .toList();
  }

  static Range range(long step, long copies) {
    return new Range(BigInteger.valueOf(step), BigInteger.valueOf(copies));
  }

  static Sample staged(List<Stage> stages, List<Range> ranges, long limit, double rate) {
    Stream<List<TiltedLaw.Value>> listed =
        stages.stream()
            .flatMap(
                stage -> Collections.nCopies(stage.repeats(), TiltedLaw.listed(stage)).stream());
    return new Sample(
        new StagesModel(stages, ranges, 0, limit, unlimited()).spectrum(rate, WIDEST, 1),
        new TiltedLaw(Stream.concat(listed, values(ranges, 0, 0)).toList(), 0, rate, 0),
        limit);
  }

  /** A third of the widest step is taken from every step, which leaves some negative. */
  static Sample sized(
      List<Range> ranges, int taken, long limit, double rate, double price, double neglected) {
    long shear = WIDEST / 3;
    BigInteger span = ranges.get(0).step().multiply(BigInteger.valueOf(taken));
    GeneralForm form =
        new GeneralForm(List.of(), ranges, BigInteger.ZERO, BigInteger.valueOf(limit), taken, span);
    return new Sample(
        new SizedSpectrum(
            new SizedModel(form, unlimited()),
            shear,
            new SizedSpectrum.Tilts(rate, price, 2),
            neglected,
            unlimited()),
        new TiltedLaw(values(ranges, shear, 1).toList(), taken, rate, price),
        limit);
  }

  private static Stream<List<TiltedLaw.Value>> values(List<Range> ranges, long shear, int size) {
    return ranges.stream()
        .map(r -> TiltedLaw.range(r.step().longValue() - shear, r.copies().longValue(), size));
  }
}
