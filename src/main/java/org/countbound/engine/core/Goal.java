package org.countbound.engine.core;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The best bounds found so far, and whether they are close enough. Every method reports here. */
public final class Goal implements Aim {
  private final double epsilon;
  private @Nullable Enclosure best;
  private boolean met;

  public Goal(double epsilon) {
    this.epsilon = epsilon;
  }

  @Override
  public double epsilon() {
    return epsilon;
  }

  public void offer(Enclosure found) {
    best = best == null ? found : best.intersect(found);
    met = best.isWithin(epsilon);
  }

  @Override
  public boolean isMet() {
    return met;
  }

  public Optional<Enclosure> best() {
    return Optional.ofNullable(best);
  }
}
