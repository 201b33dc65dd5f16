package org.countbound.spark.work;

import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.countbound.spark.internal.TaskMeter;
import org.countbound.spark.output.DraftFolder;

/**
 * The driver's view of the rows that a wave's tasks have finished, committed or not. Executors
 * report them with their heartbeats. In local mode Spark drops those reports, so tasks that share
 * the driver's JVM are counted directly.
 */
final class FinishedRows implements AutoCloseable {
  private static final Map<URI, LongAdder> BY_DRAFT_FOLDER = new ConcurrentHashMap<>();

  private final URI folder;
  private final LongAdder inThisJvm = new LongAdder();

  FinishedRows(DraftFolder drafts) {
    folder = drafts.folder();
    BY_DRAFT_FOLDER.put(folder, inThisJvm);
  }

  /** For a task to count in. Nobody reads it where the driver is elsewhere. */
  static LongAdder counterFor(DraftFolder drafts) {
    return BY_DRAFT_FOLDER.getOrDefault(drafts.folder(), new LongAdder());
  }

  long count(JavaSparkContext spark, JavaFutureAction<?> job) {
    return spark.isLocal() ? inThisJvm.sum() : TaskMeter.rowsWritten(spark, job);
  }

  @Override
  public void close() {
    BY_DRAFT_FOLDER.remove(folder);
  }
}
