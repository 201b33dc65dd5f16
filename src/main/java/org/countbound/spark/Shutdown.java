package org.countbound.spark;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.apache.hadoop.util.ShutdownHookManager;

/** The end of a JVM that comes in the middle of a command, by a signal or by Spark's own exit. */
public final class Shutdown {
  /** Hadoop runs hooks from the highest priority: Spark's at 40, and its file systems' at 10. */
  private static final int AFTER_SPARK = 20;

  private static final Duration FOR_LAST_WORDS = Duration.ofSeconds(3);

  private Shutdown() {}

  /**
   * Runs the one command of this JVM, and returns its exit code. An early end waits for the command
   * to release its folder and say why it stopped. After a signal the exit code is the signal's, and
   * else the command's own in place of Spark's.
   */
  public static int awaiting(IntSupplier command) {
    CompletableFuture<Integer> code = new CompletableFuture<>();
    Runnable hook =
        () -> {
          int own = code.completeOnTimeout(0, FOR_LAST_WORDS.toSeconds(), TimeUnit.SECONDS).join();
          if (own != 0 && !isBySignal()) {
            Runtime.getRuntime().halt(own);
          }
        };
    ShutdownHookManager.get().addShutdownHook(hook, AFTER_SPARK);
    try {
      code.complete(command.getAsInt());
      return code.join();
    } finally {
      if (!isUnderWay()) {
        ShutdownHookManager.get().removeShutdownHook(hook);
      }
    }
  }

  static boolean isUnderWay() {
    return ShutdownHookManager.get().isShutdownInProgress();
  }

  /** The JVM shuts down on a thread that is named after the signal. */
  static boolean isBySignal() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("SIG\\w+ handler"));
  }
}
