package org.countbound.bench;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.countbound.engine.Count;
import org.countbound.engine.RandomInstances;
import org.countbound.problem.Knapsack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** {@code auto} at real sizes, and the dynamic programme that it replaces. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx512m")
public class AutoBenchmark {
  private final long[] weights = RandomInstances.uniform(new Random(1), 10_000, 10_000);
  private final Knapsack smallWeights = RandomInstances.knapsack(weights, 0.3);
  private final Workload onSmallWeights = new Workload(smallWeights, "auto", 0.01);

  /** Each problem at epsilon 0.01. */
  @State(Scope.Benchmark)
  public static class Sizes {
    @Param({
      "knapsack:200:0.1",
      "knapsack:200:0.5",
      "knapsack:1000:0.1",
      "knapsack:1000:0.5",
      "knapsack:10000:0.1",
      "knapsack:10000:0.5",
      "knapsack:100000:0.1",
      "knapsack:100000:0.5",
      "knapsack:1000000:0.1",
      "knapsack:1000000:0.5",
      "tuples:1000:0.5",
      "tuples:1000:0.9",
      "table:1000:0.1",
      "table:1000:0.5"
    })
    public String workload;

    private Workload counter;

    @Setup
    public void prepare() {
      counter = new Workload(workload, "auto", 0.01);
    }
  }

  /** 1,000 items at epsilon 1e-4. */
  @State(Scope.Benchmark)
  public static class Precise {
    @Param({"knapsack:1000:0.1", "knapsack:1000:0.5"})
    public String workload;

    private Workload counter;

    @Setup
    public void prepare() {
      counter = new Workload(workload, "auto", 1e-4);
    }
  }

  @Benchmark
  public Count auto(Sizes state) {
    return state.counter.count();
  }

  @Benchmark
  public Count precise(Precise state) {
    return state.counter.count();
  }

  @Benchmark
  public Count smallWeights() {
    return onSmallWeights.count();
  }

  /**
   * The baseline, in O(nC) on doubles. It rescales now and then, since the count is far past 1e308.
   */
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public double plainDynamicProgramme() {
    double[] ways = new double[smallWeights.threshold().intValueExact() + 1];
    ways[0] = 1;
    double log2Scale = 0;
    for (int item = 0; item < weights.length; item++) {
      int weight = (int) weights[item];
      for (int sum = ways.length - 1; sum >= weight; sum--) {
        ways[sum] += ways[sum - weight];
      }
      if (item % 500 == 499) {
        int exponent = Math.getExponent(Arrays.stream(ways).max().orElseThrow());
        // Subnormal numbers would slow the baseline unfairly.
        Arrays.setAll(
            ways,
            sum ->
                Math.getExponent(ways[sum]) < exponent - 1000
                    ? 0
                    : Math.scalb(ways[sum], -exponent));
        log2Scale += exponent;
      }
    }
    return log2Scale + Math.log(Arrays.stream(ways).sum()) / Math.log(2);
  }
}
