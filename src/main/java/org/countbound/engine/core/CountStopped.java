package org.countbound.engine.core;

/** Ends a method without a certificate. It is an outcome, not a fault, so it has no stack trace. */
public final class CountStopped extends RuntimeException {
  /** Why the method stopped. */
  public enum Reason {
    TIME,
    MEMORY,
    SIZE,
    RANGE,
    DECLINED
  }

  private final Reason reason;

  private CountStopped(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public static CountStopped outOfTime() {
    return new CountStopped(Reason.TIME, "out of time");
  }

  public static CountStopped outOfMemory() {
    return new CountStopped(Reason.MEMORY, "out of memory");
  }

  /** The method has met a fixed limit on what it holds, so more memory would not help. */
  public static CountStopped pastAnyHeap(String why) {
    return new CountStopped(Reason.SIZE, why);
  }

  /** The instance or its value passes what the engine's numbers hold, on any machine. */
  public static CountStopped outOfRange(String why) {
    return new CountStopped(Reason.RANGE, why);
  }

  /** The method cannot do this instance, on any machine. */
  public static CountStopped declined(String why) {
    return new CountStopped(Reason.DECLINED, why);
  }

  public static CountStopped tooWide(String method) {
    return declined(method + " takes sums of up to 62 bits, and these are larger");
  }

  public Reason reason() {
    return reason;
  }

  public boolean isForRoom() {
    return reason == Reason.MEMORY || reason == Reason.SIZE;
  }

  /** Only a method that declines may give way to another, since limits differ between machines. */
  public void throwUnlessDeclined() {
    if (reason != Reason.DECLINED) {
      throw this;
    }
  }
}
