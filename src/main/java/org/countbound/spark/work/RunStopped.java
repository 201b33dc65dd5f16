package org.countbound.spark.work;

import org.countbound.format.CountText;

/** The JVM is ending, and the run has saved what it could. The message says how much that is. */
public final class RunStopped extends RuntimeException {
  RunStopped(long saved, long wanted) {
    super("saved %s of %s".formatted(CountText.grouped(saved), CountText.counted(wanted, "row")));
  }
}
