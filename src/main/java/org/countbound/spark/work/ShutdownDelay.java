package org.countbound.spark.work;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;

/** While it is open, Ctrl-C or SIGTERM leaves Spark running for a while, to save finished rows. */
final class ShutdownDelay implements AutoCloseable {
  /** Hadoop runs hooks one by one from the highest priority, and all of Spark's at 40. */
  private static final int BEFORE_SPARK = 100;

  private static final Duration FOR_TASKS = Duration.ofSeconds(7);
  private static final Duration IN_ALL = Duration.ofSeconds(10);

  private final CompletableFuture<Long> begun = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Runnable hook = this::hold;

  ShutdownDelay() {
    ShutdownHookManager.get()
        .addShutdownHook(hook, BEFORE_SPARK, 2 * IN_ALL.toSeconds(), TimeUnit.SECONDS);
  }

  private void hold() {
    begun.complete(System.nanoTime());
    closed.completeOnTimeout(false, IN_ALL.toSeconds(), TimeUnit.SECONDS).join();
  }

  /** Whether the JVM is waiting to end. */
  boolean hasBegun() {
    return begun.isDone();
  }

  /** Whether the time that is left is needed for a last commit. */
  boolean isRunningOut() {
    return hasBegun() && System.nanoTime() - begun.join() > FOR_TASKS.toNanos();
  }

  @Override
  public void close() {
    closed.complete(true);
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
  }
}
