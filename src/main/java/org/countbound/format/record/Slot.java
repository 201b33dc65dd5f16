package org.countbound.format.record;

/**
 * Takes one value from a reader. Readers only say what a value is, and the slot decides what it
 * means, so a shape that works in one format works in all. A slot never throws for bad content.
 */
@FunctionalInterface
public interface Slot {
  Slot IGNORED =
      new Slot() {
        @Override
        public void scalar(Scalar value) {}

        @Override
        public boolean wantsMore() {
          return false;
        }
      };

  /** The slots of an object's values. */
  @FunctionalInterface
  interface Members {
    Slot member(String key);
  }

  void scalar(Scalar value);

  default void text(String text) {
    scalar(Scalar.of(text));
  }

  default void whole(long value) {
    text(Long.toString(value));
  }

  /** Takes a null. */
  default void absent() {}

  /** Returns the slot that takes each element in turn. */
  default Slot startList() {
    return IGNORED;
  }

  default Members startObject() {
    return key -> IGNORED;
  }

  /** Ends the list or object that this slot has started. */
  default void end() {}

  /** Once this is false, a reader may skip the values that it would give. */
  default boolean wantsMore() {
    return true;
  }
}
