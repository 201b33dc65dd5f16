package org.countbound.bench;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.engine.DataFamily;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.WeightFamily;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;

/** Families of awkward numbers, crossed with sizes and thresholds. */
final class CliffWork {
  private CliffWork() {}

  /** The instances in runs that differ only in the end of their names. */
  static void forEachKind(BiConsumer<String, Map<String, Instance>> sink) {
    Map<String, Instance> run = new LinkedHashMap<>();
    String[] kind = {""};
    forEach(
        (name, instance) -> {
          String own =
              name.replaceFirst(", (?:0\\.\\d+.*|upper tail|at most|window|3 copies)$", "");
          if (!own.equals(kind[0]) && !run.isEmpty()) {
            sink.accept(kind[0], run);
            run.clear();
          }
          kind[0] = own;
          run.put(name, instance);
        });
    sink.accept(kind[0], run);
  }

  static void forEach(BiConsumer<String, Instance> sink) {
    Random random = new Random(1);
    for (WeightFamily family : WeightFamily.values()) {
      for (int size : new int[] {60, 300, 1000, 10_000}) {
        knapsacks(family + ", " + size, family.draw(size, random), random, sink);
      }
    }
    for (double share : new double[] {0.5, 0.9, 0.99}) {
      for (int[] shape :
          new int[][] {{3, 100_000}, {5, 20_000}, {4, 200}, {8, 100}, {100, 1000}, {1000, 300}}) {
        sink.accept(
            shape[0] + " sets of " + shape[1] + ", " + share,
            RandomInstances.tuples(random, shape[0], shape[1], 1L << 30, share));
      }
      for (int size : new int[] {4, 30, 1000}) {
        for (double spread : new double[] {3, 12, 28}) {
          long[] columns =
              random.doubles(size).mapToLong(draw -> 1 + (long) Math.exp(spread * draw)).toArray();
          sink.accept(
              "table of " + size + " columns to e^" + spread + ", " + share,
              RandomInstances.table(columns, share));
          columns[0] = 30 * Arrays.stream(columns).max().orElseThrow();
          columns[1] = columns[0] + 1;
          sink.accept(
              "table of " + size + " columns to e^" + spread + " and two giants, " + share,
              RandomInstances.table(columns, share));
        }
      }
    }
    for (DataFamily family : DataFamily.values()) {
      for (int size : new int[] {3, 12, 40, 300, 3000, 100_000}) {
        for (int decimals : new int[] {2, -1}) {
          sums(
              "sum: %s, %d, %s decimals, ".formatted(family, size, decimals < 0 ? "all" : decimals),
              family.draw(size, decimals, random),
              random,
              sink);
        }
      }
    }
  }

  /** The sum of a random subset lies on a lump, if there are any. */
  private static void knapsacks(
      String name, List<BigDecimal> weights, Random random, BiConsumer<String, Instance> sink) {
    for (double share : new double[] {0.1, 0.45}) {
      BigDecimal sum =
          weights.stream()
              .filter(weight -> random.nextDouble() < share)
              .reduce(BigDecimal.ZERO, BigDecimal::add);
      BigDecimal beside = sum.add(Collections.min(weights).abs().divide(BigDecimal.valueOf(2)));
      sink.accept(name + ", " + share + ", on a sum", Knapsack.of(Numbers.of(weights), sum));
      sink.accept(name + ", " + share + ", beside it", Knapsack.of(Numbers.of(weights), beside));
    }
  }

  /** Every field, with limits on sums that occur, as those of a test are. */
  private static void sums(
      String name, List<BigDecimal> values, Random random, BiConsumer<String, Instance> sink) {
    int size = values.size();
    Supplier<Sum.Builder> items = () -> Sum.ofWeights(Numbers.of(values));
    for (int taken :
        IntStream.of(2, 6, 40, size / 2).filter(few -> few <= size / 2).distinct().toArray()) {
      BigDecimal high = DataFamily.observedSum(values, taken, 1 + 20_000 / (100 + taken), random);
      BigDecimal usual = DataFamily.observedSum(values, taken, 1, random);
      sink.accept(
          name + "choose " + taken + ", upper tail",
          items.get().choose(taken).atLeast(high).build());
      sink.accept(
          name + "choose " + taken + ", at most", items.get().choose(taken).atMost(usual).build());
      sink.accept(
          name + "choose " + taken + ", window",
          items.get().choose(taken).atLeast(usual.min(high)).atMost(usual.max(high)).build());
      sink.accept(
          name + "choose " + taken + ", 3 copies",
          items.get().maxCopies(Numbers.of(3)).choose(taken).atLeast(high).build());
    }
    BigDecimal third = DataFamily.observedSum(values, Math.max(1, size / 3), 1, random);
    BigDecimal few = DataFamily.observedSum(values, Math.max(1, Math.min(size / 3, 4)), 20, random);
    sink.accept(
        name + "window",
        items.get().atLeast(third).atMost(third.multiply(new BigDecimal("1.02"))).build());
    sink.accept(name + "exact sum", items.get().equalTo(third).build());
    sink.accept(
        name + "1,000 copies",
        items.get().maxCopies(Numbers.of(1000)).atMost(third.scaleByPowerOfTen(2)).build());
    sink.accept(
        name + "1,000 copies, choose",
        items
            .get()
            .maxCopies(Numbers.of(1000))
            .choose(100L * Math.max(1, size / 3))
            .atMost(third.scaleByPowerOfTen(2))
            .build());
    sink.accept(
        name + "unbounded",
        Sum.ofWeights(
                Numbers.of(values.stream().map(value -> value.abs().add(BigDecimal.ONE)).toList()))
            .maxCopies(Numbers.of(Sum.UNBOUNDED))
            .atMost(few.add(BigDecimal.TEN))
            .build());
    for (double most : new double[] {1, Math.min(1, 2.0 / size)}) {
      Numbers chances =
          Numbers.of(random.doubles(size, 0, most).mapToObj(BigDecimal::valueOf).toList());
      sink.accept(
          name + (most < 1 ? "rare chances" : "chances"),
          items
              .get()
              .probabilities(chances)
              .atLeast(most < 1 ? few : third.multiply(new BigDecimal("1.5")))
              .build());
    }
    int[] ends = IntStream.rangeClosed(1, size).map(set -> 2 * set).toArray();
    sink.accept(
        name + "signs",
        Sum.ofSets(
                Numbers.of(
                    values.stream().flatMap(value -> Stream.of(value, value.negate())).toList()),
                ends)
            .atLeast(
                values.stream()
                    .map(value -> random.nextBoolean() ? value : value.negate())
                    .reduce(BigDecimal.ZERO, BigDecimal::add))
            .build());
  }
}
