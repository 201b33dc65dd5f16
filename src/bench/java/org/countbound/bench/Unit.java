package org.countbound.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * U, the unit of the speed targets: the time that commit e5324ad takes for a million items at 10%.
 */
final class Unit {
  private static final int ROUNDS = 6;

  private Unit() {}

  /** Takes the folder of that commit's classes. */
  static double millis(Path released) throws IOException {
    BooleanSupplier call =
        HistoryBenchmark.call(
            HistoryBenchmark.loader(released.toUri().toURL()),
            Workload.instance("knapsack:1000000:0.1"),
            "auto",
            0.01);
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      call.getAsBoolean();
      least = Math.min(least, (System.nanoTime() - start) / 1e6);
    }
    return least;
  }
}
