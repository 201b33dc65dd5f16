package org.countbound.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Niche;
import org.countbound.engine.Options;
import org.countbound.engine.Races;
import org.countbound.engine.Status;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.race.Lineup;
import org.countbound.engine.race.Method;
import org.countbound.engine.race.Trace;
import org.countbound.format.record.Records;
import org.countbound.problem.Instance;

/**
 * Shows what each entry of the catalogue is worth: for each kind of input, the time without it over
 * the time with it. Only the instances that a method has answered are counted again without it.
 */
public final class AblationBenchmark {
  private static final double NEEDED = 1.5;
  private static final double TIMEOUT_MILLIS = 3000;

  /** A count without a method is cut off at so many times its usual length. */
  private static final double MOST_FACTOR = 100;

  /** A method that has won so many kinds is not tried on further ones. */
  private static final int ENOUGH_WINS = Integer.getInteger("wins", 6);

  private static final double REPEAT_MILLIS = 20;

  private static final int SEEDS = 4;

  private final Pattern methods;
  private final Map<String, List<Loss>> losses = new LinkedHashMap<>();

  /** {@code cut} says that a count did not end, so that the factor is too low. */
  private record Loss(String kind, double factor, boolean cut, String worst) {}

  private record Timed(String name, Instance instance, double millis, Set<String> answering) {}

  private AblationBenchmark(Pattern methods) {
    this.methods = methods;
    Catalogue.METHODS.stream()
        .filter(method -> method.runsUnder().contains(Algorithm.AUTO))
        .forEach(method -> losses.put(method.name(), new ArrayList<>()));
  }

  /**
   * Takes files of instances. {@code -Dmethods} and {@code -Dkinds} are patterns for their names.
   */
  public static void main(String[] files) throws IOException {
    AblationBenchmark benchmark =
        new AblationBenchmark(Pattern.compile(System.getProperty("methods", ".*")));
    for (Niche niche : Niche.values()) {
      Map<String, Instance> instances = new LinkedHashMap<>();
      IntStream.range(0, SEEDS).forEach(seed -> instances.put("seed " + seed, niche.draw(seed)));
      benchmark.measure(niche.toString(), instances, niche.options());
    }
    for (TargetWork.Kind kind : TargetWork.kinds()) {
      benchmark.measure(kind.name(), kind.instances(), at(kind.epsilon()));
    }
    for (String file : files) {
      Map<String, Instance> instances = new LinkedHashMap<>();
      Records.read(file).stream()
          .filter(record -> record.fault() == null)
          .forEach(record -> instances.put(record.id(), record.instance()));
      String name = Path.of(file).getFileName().toString();
      benchmark.measure(name, instances, at(0.01));
      if (name.contains("small")) {
        benchmark.measure(name + ", exactly", instances, at(0));
      }
    }

    CliffWork.forEachKind((name, instances) -> benchmark.measure(name, instances, at(0.01)));
    benchmark.print();
  }

  private static Options at(double epsilon) {
    return Options.defaults().withEpsilon(epsilon);
  }

  private void measure(String kind, Map<String, Instance> instances, Options asked) {
    if (!kind.matches(System.getProperty("kinds", ".*"))) {
      return;
    }
    List<Timed> all = new ArrayList<>();
    instances.forEach(
        (name, instance) -> {
          Trace trace = new Trace();
          if (isOk(instance, asked, Catalogue.ALL.tracedBy(trace), TIMEOUT_MILLIS)) {
            all.add(
                new Timed(
                    name,
                    instance,
                    millis(instance, asked, Catalogue.ALL, 2 * TIMEOUT_MILLIS),
                    trace.answering()));
          }
        });
    for (Method method : Catalogue.METHODS) {
      List<Loss> own = losses.get(method.name());
      if (own != null
          && methods.matcher(method.name()).matches()
          && wins(own) < ENOUGH_WINS
          && all.stream().anyMatch(timed -> timed.answering.contains(method.name()))) {
        own.add(without(method, kind, all, asked));
        System.err.println(method + ": " + own.get(own.size() - 1));
      }
    }
  }

  private static Loss without(Method method, String kind, List<Timed> all, Options asked) {
    double total = all.stream().mapToDouble(Timed::millis).sum();
    double lost = 0;
    double mostLost = Double.NEGATIVE_INFINITY;
    String worst = "";
    int cuts = 0;
    for (Timed timed : all) {
      if (timed.answering.contains(method.name()) && cuts < 3 && lost < MOST_FACTOR * total) {
        double limit = Math.min(2 * TIMEOUT_MILLIS, Math.max(REPEAT_MILLIS, MOST_FACTOR * total));
        double without = millis(timed.instance, asked, Catalogue.ALL.without(method), limit);
        // Timed again, so that both are as warm.
        double with = millis(timed.instance, asked, Catalogue.ALL, 2 * TIMEOUT_MILLIS);
        total -= timed.millis - Math.min(with, timed.millis);
        double loss = without - Math.min(with, timed.millis);
        cuts += without >= limit ? 1 : 0;
        lost += loss;
        if (loss > mostLost) {
          mostLost = loss;
          worst = timed.name;
        }
      }
    }
    return new Loss(kind, 1 + lost / total, cuts > 0 || lost >= MOST_FACTOR * total, worst);
  }

  /** The least of some runs, or the limit if the count is not ok. */
  private static double millis(Instance instance, Options asked, Lineup lineup, double limit) {
    double least = limit;
    double spent = 0;
    for (int run = 0; spent < REPEAT_MILLIS || (run < 2 && spent < 300); run++) {
      long start = System.nanoTime();
      if (!isOk(instance, asked, lineup, limit)) {
        break;
      }
      double millis = (double) (System.nanoTime() - start) / 1e6;
      least = Math.min(least, millis);
      spent += millis + REPEAT_MILLIS / 200;
    }
    return least;
  }

  private static boolean isOk(Instance instance, Options asked, Lineup lineup, double limit) {
    Options options = asked.withTimeout(Duration.ofNanos((long) (1e6 * limit)));
    return Races.count(instance, options, lineup).status() == Status.OK;
  }

  private static long wins(List<Loss> own) {
    return own.stream().filter(loss -> loss.factor >= NEEDED).count();
  }

  private void print() {
    System.out.printf("%-20s %5s %8s  %s%n", "without", "wins", "slower", "on");
    losses.forEach(
        (method, own) -> {
          Loss most =
              own.stream()
                  .max(Comparator.comparingDouble(Loss::factor))
                  .orElse(new Loss("nothing", 1, false, ""));
          if (methods.matcher(method).matches()) {
            System.out.printf(
                Locale.ROOT,
                "%-20s %5d %1s%7.1f  %s%s%n",
                method,
                wins(own),
                most.cut ? ">" : "",
                most.factor,
                most.kind,
                most.factor < NEEDED ? "; IT DOES NOT EARN ITS PLACE" : "");
          }
        });
  }
}
