package org.countbound.bench;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.DataFamily;
import org.countbound.engine.fisher.FisherReference;
import org.countbound.format.record.ProblemSyntax;
import org.countbound.problem.Contingency;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Instance;
import org.countbound.problem.Numbers;
import org.countbound.problem.Problem;
import org.countbound.problem.Sum;

/** Seeded instances of each kind that has a speed target. */
final class TargetWork {
  /** The target is for each instance, in U. */
  record Kind(String name, double target, double epsilon, Map<String, Instance> instances) {}

  private final Random random = new Random(Long.getLong("seed", 1));
  private final List<Kind> kinds = new ArrayList<>();

  private TargetWork() {}

  static List<Kind> kinds() {
    TargetWork work = new TargetWork();
    work.addMeasured();
    work.addCopies();
    work.addTables("tables of 3 rows", 1, 3, 3, 10, 100, 1000);
    work.addTables("tables of 4 x 4", 0.25, 4, 4);
    work.addTables("tables of 4 rows", 3, 4, 6, 20, 300);
    work.addTables("tables of 5 rows", 15, 5, 5, 8, 20);
    work.addSamples();
    work.addFisher(
        "fisher, few cells",
        0.5,
        0.01,
        new int[][] {{2, 2, 10_000}, {2, 2, 3_000_000}, {2, 3, 20_000}, {3, 4, 200}, {4, 4, 100}});
    work.addFisher(
        "fisher, 2 rows",
        2,
        0.01,
        new int[][] {
          {2, 10, 300},
          {2, 10, 2000},
          {2, 12, 1500},
          {2, 15, 5000},
          {2, 30, 1000},
          {2, 60, 4000},
          {2, 8, 50_000}
        });
    work.addFisher(
        "fisher, 3 rows", 20, 0.01, new int[][] {{3, 6, 300}, {3, 8, 500}, {3, 12, 200}});
    work.addFisher("fisher, more rows", 30, 1, new int[][] {{4, 5, 150}, {5, 5, 100}});
    work.kind("a million items", 0.5).put("at 10%", Workload.instance("knapsack:1000000:0.1"));
    return work.kinds;
  }

  private Map<String, Instance> kind(String name, double target) {
    return kind(name, target, 0.01);
  }

  private Map<String, Instance> kind(String name, double target, double epsilon) {
    kinds.add(new Kind(name, target, epsilon, new LinkedHashMap<>()));
    return kinds.get(kinds.size() - 1).instances;
  }

  private void addMeasured() {
    Map<String, Instance> measured = kind("measured", 1);
    for (DataFamily family : DataFamily.values()) {
      for (int[] shape :
          new int[][] {
            {20, 40, 2},
            {30, 60, -1},
            {8, 200, -1},
            {5, 2000, 2},
            {5, 2000, -1},
            {30, 2000, -1},
            {15, 20_000, 2},
            {200, 20_000, 3}
          }) {
        List<BigDecimal> values = family.draw(shape[1], shape[2], random);
        measured.put(
            "%s, %d of %d, %s decimals"
                .formatted(family, shape[0], shape[1], shape[2] < 0 ? "all" : shape[2]),
            Sum.ofWeights(Numbers.of(values))
                .choose(shape[0])
                .atLeast(DataFamily.observedSum(values, shape[0], 200, random))
                .build());
      }
    }
  }

  private static Sum.Builder unbounded(long... weights) {
    return Sum.ofWeights(Numbers.of(weights)).maxCopies(Numbers.of(Sum.UNBOUNDED));
  }

  private void addCopies() {
    Map<String, Instance> coins = kind("coins", 0.01);
    for (long[] weights :
        new long[][] {{3, 5}, {1, 5, 10, 25, 50, 100}, {1, 2, 5, 10, 20, 50, 100, 200}}) {
      for (String sum : List.of("1e5", "1e9", "1e30", "1e300")) {
        BigDecimal limit = new BigDecimal(sum).add(BigDecimal.valueOf(random.nextInt(1000)));
        coins.put(
            Arrays.toString(weights) + " to " + sum, unbounded(weights).equalTo(limit).build());
        coins.put(
            Arrays.toString(weights) + " up to " + sum, unbounded(weights).atMost(limit).build());
      }
    }
    Map<String, Instance> equations = kind("equations", 1);
    Map<String, Instance> others = kind("few weights", 5);
    for (int size : new int[] {3, 4, 6, 8, 10}) {
      long[] weights = random.longs(size, 10_000, 170_000).toArray();
      BigDecimal limit = BigDecimal.valueOf(random.nextLong(20_000_000, 110_000_000));
      Numbers copies =
          Numbers.of(
              Arrays.stream(weights)
                  .map(weight -> 3 * limit.longValue() / weight / size)
                  .toArray());
      equations.put(size + " weights", unbounded(weights).equalTo(limit).build());
      others.put(
          size + " weights, bounded", unbounded(weights).maxCopies(copies).equalTo(limit).build());
      others.put(size + " weights, one limit", unbounded(weights).atMost(limit).build());
      others.put(
          size + " weights, a window",
          unbounded(weights).atLeast(limit.subtract(BigDecimal.TEN)).atMost(limit).build());
      others.put(
          size + " weights, bounded, a window",
          unbounded(weights)
              .maxCopies(copies)
              .atLeast(limit.subtract(BigDecimal.TEN))
              .atMost(limit)
              .build());
    }
    long[] masses = random.longs(6, 10_000_000_000L, 330_000_000_000L).toArray();
    masses[0] = 10_078_250_321L;
    others.put(
        "a formula",
        unbounded(masses)
            .atLeast(new BigDecimal("1.5e13"))
            .atMost(new BigDecimal("1.50002e13"))
            .build());
    others.put(
        "19 residues",
        unbounded(random.longs(19, 570_000, 1_900_000).toArray())
            .atLeast(BigDecimal.valueOf(21_000_000))
            .atMost(BigDecimal.valueOf(21_000_200))
            .build());
    others.put(
        "partitions",
        unbounded(LongStream.rangeClosed(1, 2500).toArray())
            .choose(70)
            .equalTo(BigDecimal.valueOf(2500))
            .build());
    others.put(
        "6 of 12,000 ranks",
        Sum.ofWeights(Numbers.of(LongStream.rangeClosed(1, 12_000).toArray()))
            .choose(6)
            .atMost(BigDecimal.valueOf(16_000))
            .build());
    others.put(
        "an exact sum of 100",
        Sum.ofWeights(
                Numbers.of(
                    random
                        .doubles(100)
                        .mapToLong(draw -> (long) (1e4 * Math.pow(450, draw)))
                        .toArray()))
            .equalTo(BigDecimal.valueOf(9_000_000))
            .build());
  }

  /** Cells of very different sizes, so that the margins are uneven. */
  private Instance table(int rows, int columns, double cell) {
    long[][] sums = {new long[rows], new long[columns]};
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        long drawn = 1 + (long) (cell * random.nextExponential());
        sums[0][i] += drawn;
        sums[1][j] += drawn;
      }
    }
    return Contingency.of(Numbers.of(sums[0]), Numbers.of(sums[1]));
  }

  private void addTables(String name, double target, int rows, int... widths) {
    Map<String, Instance> tables = kind(name, target);
    for (int columns : widths) {
      for (double cell : new double[] {2, 30, 1e5, 1e11}) {
        tables.put(
            "%d x %d, cells of %.0e".formatted(rows, columns, cell), table(rows, columns, cell));
      }
    }
  }

  private Numbers sample(int size, double mean, double deviation) {
    return Numbers.of(
        Stream.generate(
                () -> BigDecimal.valueOf(Math.round(deviation * random.nextGaussian(mean, 1)), 1))
            .limit(size)
            .toList());
  }

  private void addSamples() {
    Map<String, Instance> tests = kind("tests on samples", 0.03);
    for (Problem test :
        List.of(Problem.RANK_SUM, Problem.PERMUTATION, Problem.SIGNED_RANK, Problem.SIGN_FLIP)) {
      for (int[] shape : new int[][] {{100, 100, 60}, {60, 300, 8}, {150, 40, 25}, {40, 45, 3}}) {
        for (double shift : new double[] {0, 0.4, 1.5}) {
          tests.put(
              "%s, %s, shift %s".formatted(test, Arrays.toString(shape), shift),
              ExactTest.of(
                  test,
                  sample(shape[0], shift, shape[2]),
                  sample(shape[ProblemSyntax.isPaired(test) ? 0 : 1], 0, shape[2])));
        }
      }
    }
  }

  /** The associations give p-values from near 1 to about 1e-8, and with two rows to 1e-30. */
  private void addFisher(String name, double target, double epsilon, int[][] shapes) {
    Map<String, Instance> tables = kind(name, target, epsilon);
    for (int[] shape : shapes) {
      for (int strength : shape[0] == 2 ? new int[] {0, 3, 5, 10} : new int[] {0, 2, 3, 4}) {
        tables.put(
            "%d x %d of %d, association %d".formatted(shape[0], shape[1], shape[2], strength),
            FisherReference.test(
                FisherReference.draw(
                    shape[0], shape[1], shape[2], strength / Math.sqrt(shape[2]), random)));
      }
    }
  }
}
