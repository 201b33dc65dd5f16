package org.countbound.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Count;
import org.countbound.engine.Engine;
import org.countbound.engine.Options;
import org.countbound.engine.Status;
import org.countbound.format.record.Records;
import org.countbound.problem.Instance;

/**
 * Times {@code auto} in the {@link Unit} U, warm, on one thread: on {@link TargetWork}, or on the
 * instances of some files.
 */
public final class TargetBenchmark {
  private static final int SHOWN = Integer.getInteger("shown", 4);
  private static final Duration TIMEOUT = Duration.ofSeconds(Long.getLong("timeout", 30));

  private record Timing(String name, double millis, String outcome) {}

  private TargetBenchmark() {}

  /**
   * Takes the folder of the released classes, then files, or a pattern for the names of the kinds.
   */
  public static void main(String[] args) throws IOException {
    double unit = Unit.millis(Path.of(args[0]));
    System.out.printf(Locale.ROOT, "U is %.0f ms%n", unit);
    List<TargetWork.Kind> kinds = new ArrayList<>();
    for (String word : args.length > 1 ? List.of(args).subList(1, args.length) : List.of(".*")) {
      kinds.addAll(
          Files.exists(Path.of(word))
              ? List.of(ofFile(word))
              : TargetWork.kinds().stream().filter(kind -> kind.name().matches(word)).toList());
    }
    for (TargetWork.Kind kind : kinds) {
      Options options =
          Options.defaults()
              .withTimeout(TIMEOUT)
              .withEpsilon(Double.parseDouble(System.getProperty("epsilon", "" + kind.epsilon())));
      List<Timing> timings =
          kind.instances().entrySet().stream()
              .filter(named -> named.getKey().matches(System.getProperty("only", ".*")))
              .map(named -> time(named.getKey(), named.getValue(), options))
              .sorted(Comparator.comparingDouble(timing -> -timing.millis))
              .toList();
      System.out.printf(
          Locale.ROOT,
          "%s: %d instances, median %.4f U, slowest %.4f U%s%n",
          kind.name(),
          timings.size(),
          timings.get(timings.size() / 2).millis / unit,
          timings.get(0).millis / unit,
          Double.isNaN(kind.target())
              ? ""
              : "; target "
                  + kind.target()
                  + " U, "
                  + (timings.get(0).millis <= kind.target() * unit ? "met" : "MISSED"));
      timings.stream()
          .limit(SHOWN)
          .forEach(
              timing ->
                  System.out.printf(
                      Locale.ROOT,
                      "%10.4f U  %-11s %s%n",
                      timing.millis / unit,
                      timing.outcome,
                      timing.name));
    }
  }

  private static TargetWork.Kind ofFile(String file) throws IOException {
    Map<String, Instance> instances = new LinkedHashMap<>();
    Records.read(file)
        .forEach(record -> instances.put(record.id(), requireNonNull(record.instance())));
    return new TargetWork.Kind(file, Double.NaN, 0.01, instances);
  }

  /**
   * The least of a few runs, and of many if they are short. A count that is not ok takes its whole
   * timeout.
   */
  private static Timing time(String name, Instance instance, Options options) {
    double least = Double.POSITIVE_INFINITY;
    double spent = 0;
    Count count = null;
    for (int run = 0; spent < 150 || (run < 6 && spent < 4000); run++) {
      long start = System.nanoTime();
      count = Engine.count(instance, options);
      double millis =
          count.status() == Status.OK ? (System.nanoTime() - start) / 1e6 : TIMEOUT.toMillis();
      least = Math.min(least, millis);
      spent += millis;
    }
    return new Timing(
        name, least, count.method().map(Algorithm::toString).orElse(count.status().toString()));
  }
}
