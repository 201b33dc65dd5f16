package org.countbound.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the JMH benchmarks, then prints the ratios between results of that one run. */
public final class EngineBenchmarks {
  /** A label, then the result above and the result below the line. */
  private static final String[][] RATIOS = {
    {
      "fptas / sweep, 50 items, 10%",
      "againstTheThesis fptas knapsack:50:0.1",
      "againstTheThesis sweep knapsack:50:0.1"
    },
    {
      "fptas / sweep, 50 items, 50%",
      "againstTheThesis fptas knapsack:50:0.5",
      "againstTheThesis sweep knapsack:50:0.5"
    },
    {
      "fptas / sweep, tuples",
      "againstTheThesis fptas tuples:20:0.5",
      "againstTheThesis sweep tuples:20:0.5"
    },
    {
      "fptas / sweep, tables",
      "againstTheThesis fptas table:8:0.4:10000",
      "againstTheThesis sweep table:8:0.4:10000"
    },
    {"sweep / auto, 200 items, 10%", "larger knapsack:200:0.1", "auto knapsack:200:0.1"},
    {"sweep / auto, 200 items, 50%", "larger knapsack:200:0.5", "auto knapsack:200:0.5"},
    {"plain DP / auto, 10,000 items to 1e4", "plainDynamicProgramme", "smallWeights"},
  };

  private static final String ALLOCATED = " gc.alloc.rate.norm";

  private EngineBenchmarks() {}

  public static void main(String[] args) throws CommandLineOptionException, RunnerException {
    Map<String, Double> scores = new HashMap<>();
    for (RunResult result :
        new Runner(
                new OptionsBuilder().parent(new CommandLineOptions(args)).addProfiler("gc").build())
            .run()) {
      String name =
          result.getParams().getBenchmark().replaceAll(".*\\.", "")
              + result.getParams().getParamsKeys().stream()
                  .sorted()
                  .map(key -> " " + result.getParams().getParam(key))
                  .collect(Collectors.joining());
      scores.put(name, result.getPrimaryResult().getScore());
      result
          .getSecondaryResults()
          .forEach((label, secondary) -> scores.put(name + " " + label, secondary.getScore()));
    }
    System.out.println();
    for (String[] ratio : RATIOS) {
      print(ratio[0], scores.get(ratio[1]), scores.get(ratio[2]));
    }
    for (String share : List.of("0.1", "0.5")) {
      for (int items = 1000; items < 1_000_000; items *= 10) {
        String more = "auto knapsack:" + 10 * items + ":" + share;
        String fewer = "auto knapsack:" + items + ":" + share;
        print(
            "time, 10 x " + items + " items, share " + share, scores.get(more), scores.get(fewer));
        print(
            "bytes allocated, 10 x " + items + " items, share " + share,
            scores.get(more + ALLOCATED),
            scores.get(fewer + ALLOCATED));
      }
    }
  }

  private static void print(String label, @Nullable Double above, @Nullable Double below) {
    if (above != null && below != null) {
      System.out.printf(Locale.ROOT, "%-50s %,10.1f%n", label, above / below);
    }
  }
}
