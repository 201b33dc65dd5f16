package org.countbound.engine.core;

/** A method at work on one form. It moves in slices, so that several can take turns. */
public interface Attempt {
  /**
   * Does the next slice of work, and offers any bounds it proves to its {@link Goal}.
   *
   * @throws CountStopped when the method cannot go on
   */
  void advance();

  /** Roughly the memory that the next slice needs; the same on every machine. */
  default double nextBytes() {
    return 0;
  }

  /**
   * Roughly the work that must still be done before any bounds can come, if the method can tell.
   */
  default double nextWork() {
    return 0;
  }

  /** Whether all signs so far say that this method will certify without trouble. */
  default boolean isOnCourse() {
    return false;
  }

  /** Advances until the goal is met. */
  default void finish(Aim goal) {
    do {
      advance();
    } while (!goal.isMet());
  }
}
