package org.countbound.bench;

import java.util.concurrent.TimeUnit;
import org.countbound.engine.Count;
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

/** The sweep against the thesis's algorithms, on each problem. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx256m")
public class SweepBenchmark {
  /** One instance of each problem, for each algorithm, at epsilon 0.1. */
  @State(Scope.Benchmark)
  public static class Comparison {
    @Param({"knapsack:50:0.1", "knapsack:50:0.5", "tuples:20:0.5", "table:8:0.4:10000"})
    public String workload;

    @Param({"sweep", "fptas"})
    public String algorithm;

    private Workload counter;

    @Setup
    public void prepare() {
      counter = new Workload(workload, algorithm, 0.1);
    }
  }

  /** The sweep alone on 200 items, at epsilon 0.01. */
  @State(Scope.Benchmark)
  public static class Larger {
    @Param({"knapsack:200:0.1", "knapsack:200:0.5"})
    public String workload;

    private Workload counter;

    @Setup
    public void prepare() {
      counter = new Workload(workload, "sweep", 0.01);
    }
  }

  @Benchmark
  public Count againstTheThesis(Comparison state) {
    return state.counter.count();
  }

  @Benchmark
  public Count larger(Larger state) {
    return state.counter.count();
  }
}
