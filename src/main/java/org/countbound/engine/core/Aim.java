package org.countbound.engine.core;

/** What a race ends with: bounds within epsilon, on a count or on a p-value. */
public interface Aim {
  double epsilon();

  boolean isMet();
}
