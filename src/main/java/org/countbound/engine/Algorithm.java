package org.countbound.engine;

import java.util.Arrays;
import java.util.Locale;

/** The algorithms that can be asked for. All keep the same guarantee. */
public enum Algorithm {
  /** Whichever method certifies first. */
  AUTO,
  /** Dynamic programming, meet in the middle, or inclusion and exclusion. */
  EXACT,
  /** The thesis's scheme, tuned; sums up to 62 bits. */
  SWEEP,
  /** Certified Fourier inversion; sums up to 62 bits. It may decline. */
  FOURIER,
  /** The thesis's Algorithms 2 and 7 and its recurrence for tables. */
  FPTAS,
  /** The thesis's strongly polynomial Algorithms 4 and 5; not for tables. */
  STRONG_FPTAS;

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

  /**
   * Finds an algorithm by name.
   *
   * @param name as in results, in any letter case, with a hyphen or an underscore
   * @return the algorithm
   * @throws IllegalArgumentException if there is none of that name
   */
  public static Algorithm named(String name) {
    for (Algorithm algorithm : values()) {
      if (algorithm.label.equalsIgnoreCase(name.strip().replace('_', '-'))) {
        return algorithm;
      }
    }
    throw new IllegalArgumentException(
        "unknown algorithm '" + name + "'; choose from " + Arrays.toString(values()));
  }

  /** The name used on the command line and in results. */
  @Override
  public String toString() {
    return label;
  }
}
