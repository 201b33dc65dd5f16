package org.countbound.bench;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.engine.Engine;
import org.countbound.format.record.Records;
import org.countbound.problem.Instance;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.countbound.problem.Tuples;

/** Times this engine and that of an earlier commit in turns, warm, on one thread of one JVM. */
public final class HistoryBenchmark {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final double WARM_UP_MILLIS = 1500;
  private static final Duration LONG_ENOUGH = Duration.ofSeconds(20);
  private static final int ROUNDS = 5;
  private static final int SHOWN = 25;

  /** The work of the JMH benchmarks, each as a {@link Workload}, an algorithm and an epsilon. */
  private static final List<String> STANDARD =
      Stream.concat(
              Stream.of("200", "1000", "10000", "100000", "1000000")
                  .flatMap(
                      size -> Stream.of("knapsack:" + size + ":0.1", "knapsack:" + size + ":0.5")),
              Stream.of(
                  "tuples:1000:0.5",
                  "tuples:1000:0.9",
                  "table:1000:0.1",
                  "table:1000:0.5",
                  "knapsack:10000:0.3:10000",
                  "knapsack:1000:0.1,auto,1e-4",
                  "knapsack:1000:0.5,auto,1e-4",
                  "knapsack:200:0.1,sweep,0.01",
                  "knapsack:200:0.5,sweep,0.01",
                  "knapsack:50:0.1,sweep,0.1",
                  "knapsack:50:0.5,sweep,0.1",
                  "tuples:20:0.5,sweep,0.1",
                  "table:8:0.4:10000,sweep,0.1",
                  "knapsack:50:0.1,fptas,0.1"))
          .toList();

  private final List<ClassLoader> versions = new ArrayList<>();

  /** One instance under both engines, with the least time of each; infinite if it was not ok. */
  private record Pair(String name, List<BooleanSupplier> calls, double[] millis) {}

  private HistoryBenchmark(Path earlier) throws IOException {

    for (URL engine :
        List.of(
            earlier.toUri().toURL(),
            Engine.class.getProtectionDomain().getCodeSource().getLocation())) {
      versions.add(loader(engine));
    }
  }

  /** Takes the folder of the earlier classes, then files of instances or workloads. */
  public static void main(String[] args) throws IOException {
    HistoryBenchmark benchmark = new HistoryBenchmark(Path.of(args[0]));
    System.out.printf("%12s %12s %7s%n", "then, ms", "now, ms", "faster");
    // The compiler needs far longer over the whole engine than over any one piece of work.
    for (int i = 0; i < 2; i++) {
      measure(
          Stream.of("knapsack:200:0.5", "knapsack:1000:0.1", "tuples:100:0.5")
              .map(work -> benchmark.pair(work, Workload.instance(work), "auto", 0.01))
              .toList());
    }
    for (String work : args.length > 1 ? List.of(args).subList(1, args.length) : STANDARD) {
      List<String> words = List.of((work + ",auto,0.01").split(","));
      double epsilon = Double.parseDouble(words.get(2));
      List<Pair> pairs =
          Files.exists(Path.of(work))
              ? Records.read(work).stream()
                  .map(
                      record ->
                          benchmark.pair(
                              record.id(),
                              requireNonNull(record.instance()),
                              "auto",
                              requireNonNullElse(record.epsilon(), epsilon)))
                  .toList()
              : List.of(
                  benchmark.pair(work, Workload.instance(words.get(0)), words.get(1), epsilon));
      measure(pairs);
      print(work, pairs);
    }
  }

  private Pair pair(String name, Instance instance, String algorithm, double epsilon) {
    return new Pair(
        name,
        versions.stream().map(version -> call(version, instance, algorithm, epsilon)).toList(),
        new double[] {Double.MAX_VALUE, Double.MAX_VALUE});
  }

  static ClassLoader loader(URL engine) {
    URL calls = ReleasedCall.class.getProtectionDomain().getCodeSource().getLocation();
    return new URLClassLoader(new URL[] {engine, calls}, ClassLoader.getPlatformClassLoader());
  }

  static BooleanSupplier call(
      ClassLoader version, Instance instance, String algorithm, double epsilon) {
    Map<String, Object> parts =
        new HashMap<>(
            Map.of(
                "problem",
                instance.problem().toString(),
                "numbers",
                list(instance.numbers()),
                "threshold",
                instance.threshold()));
    if (instance instanceof Tuples tuples) {
      parts.put("ends", IntStream.range(0, tuples.size()).map(tuples::setEnd).toArray());
    }
    if (instance instanceof Sum sum) {
      sum.setEnds().ifPresent(ends -> parts.put("ends", ends));
      sum.maxCopies().ifPresent(copies -> parts.put("copies", list(copies)));
      sum.probabilities().ifPresent(chances -> parts.put("chances", list(chances)));
      sum.choose().ifPresent(items -> parts.put("choose", items));
      sum.atLeast().ifPresent(limit -> parts.put("atLeast", limit));
      sum.atMost().ifPresent(limit -> parts.put("atMost", limit));
    }
    try {
      return (BooleanSupplier)
          version
              .loadClass(ReleasedCall.class.getName())
              .getConstructors()[0]
              .newInstance(parts, algorithm, epsilon, TIMEOUT);
    } catch (ReflectiveOperationException mismatch) {
      throw new IllegalStateException(mismatch);
    }
  }

  private static BigDecimal[] list(Numbers numbers) {
    return IntStream.range(0, numbers.size()).mapToObj(numbers::get).toArray(BigDecimal[]::new);
  }

  private static void measure(List<Pair> pairs) {
    long end = System.nanoTime() + LONG_ENOUGH.toNanos();
    for (int round = 0; round < ROUNDS && (round < 2 || System.nanoTime() - end < 0); round++) {
      for (int version = 0; version < 2; version++) {
        long start = System.nanoTime();
        double least = round == 0 ? WARM_UP_MILLIS : WARM_UP_MILLIS / ROUNDS;
        boolean any;
        do {
          any = false;
          for (Pair pair : pairs) {
            any |= (round == 0 || pair.millis[version] < 5000) && time(pair, version);
          }
        } while (any && (System.nanoTime() - start) / 1e6 < least);
      }
    }
  }

  private static boolean time(Pair pair, int version) {
    long start = System.nanoTime();
    boolean ok = pair.calls.get(version).getAsBoolean();
    pair.millis[version] =
        ok
            ? Math.min(pair.millis[version], (System.nanoTime() - start) / 1e6)
            : Double.POSITIVE_INFINITY;
    return ok;
  }

  private static void print(String work, List<Pair> pairs) {
    print(
        work,
        pairs.stream().mapToDouble(pair -> pair.millis[0]).sum(),
        pairs.stream().mapToDouble(pair -> pair.millis[1]).sum());
    if (pairs.size() > 1) {
      pairs.stream()
          .sorted(Comparator.comparingDouble(pair -> -pair.millis[1]))
          .limit(SHOWN)
          .forEach(pair -> print("  " + pair.name, pair.millis[0], pair.millis[1]));
    }
  }

  private static void print(String name, double then, double now) {
    System.out.printf(Locale.ROOT, "%12.3f %12.3f %7.2f  %s%n", then, now, then / now, name);
  }
}
