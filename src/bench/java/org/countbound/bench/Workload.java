package org.countbound.bench;

import java.util.Random;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Count;
import org.countbound.engine.Engine;
import org.countbound.engine.Options;
import org.countbound.engine.RandomInstances;
import org.countbound.engine.Status;
import org.countbound.problem.Instance;

/**
 * A seeded instance named {@code problem:size:share[:max]}, with values up to 1e9 by default, ready
 * to count.
 */
final class Workload {
  private static final long MAX_VALUE = 1_000_000_000;

  private final Instance instance;
  private final Options options;

  Workload(String name, String algorithm, double epsilon) {
    this(instance(name), algorithm, epsilon);
  }

  Workload(Instance instance, String algorithm, double epsilon) {
    this.instance = instance;
    options = Options.defaults().withAlgorithm(Algorithm.named(algorithm)).withEpsilon(epsilon);
  }

  static Instance instance(String name) {
    String[] parts = name.split(":");
    int size = Integer.parseInt(parts[1]);
    double share = Double.parseDouble(parts[2]);
    long max = parts.length > 3 ? Long.parseLong(parts[3]) : MAX_VALUE;
    Random random = new Random(1);
    return switch (parts[0]) {
      case "knapsack" ->
          RandomInstances.knapsack(RandomInstances.uniform(random, size, max), share);
      case "tuples" -> RandomInstances.tuples(random, size, 10, max, share);
      default -> RandomInstances.table(RandomInstances.uniform(random, size, max), share);
    };
  }

  /** Fails rather than time a count that gave up. */
  Count count() {
    Count count = Engine.count(instance, options);
    if (count.status() != Status.OK) {
      throw new IllegalStateException(count.message().orElseThrow());
    }
    return count;
  }
}
