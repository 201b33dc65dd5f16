package org.countbound.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import org.countbound.engine.Niche;
import org.countbound.problem.Instance;

/** Seeded kinds of input that only one or two methods suit, and that the other benchmarks lack. */
final class NicheWork {
  private static final int INSTANCES = 4;

  /** Takes a kind, with the epsilon to count it at. */
  interface Sink {
    void accept(String kind, Map<String, Instance> instances, double epsilon);
  }

  private NicheWork() {}

  static void forEach(Sink sink) {
    for (Niche niche : Niche.values()) {
      Map<String, Instance> instances = new LinkedHashMap<>();
      for (int seed = 0; seed < INSTANCES; seed++) {
        instances.put("seed " + seed, niche.draw(seed));
      }
      sink.accept(niche.toString(), instances, niche.epsilon());
    }
  }
}
