package org.countbound.spark.internal;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.executor.InputMetrics;
import org.apache.spark.executor.OutputMetrics;

/** Tells Spark's UI what a task reads and writes, which Spark sees only for its own sources. */
public final class TaskMeter {
  private TaskMeter() {}

  /** The same records, which took so many bytes, counted as they pass. */
  public static <T> Iterator<T> reading(Iterator<T> records, long bytes) {
    InputMetrics input = TaskContext.get().taskMetrics().inputMetrics();
    input.incBytesRead(bytes);
    return counting(records, () -> input.incRecordsRead(1));
  }

  /** The same rows, counted as they pass. */
  public static <T> Iterator<T> writing(Iterator<T> rows) {
    OutputMetrics output = TaskContext.get().taskMetrics().outputMetrics();
    return counting(rows, () -> output.setRecordsWritten(output.recordsWritten() + 1));
  }

  public static void wrote(long bytes) {
    OutputMetrics output = TaskContext.get().taskMetrics().outputMetrics();
    output.setBytesWritten(output.bytesWritten() + bytes);
  }

  /** On the driver: the rows that a job's tasks have written, by their last heartbeats. */
  public static long rowsWritten(JavaSparkContext spark, JavaFutureAction<?> job) {
    long rows = 0;
    for (int id : job.jobIds()) {
      SparkJobInfo info = spark.statusTracker().getJobInfo(id);
      for (int stage : info == null ? new int[0] : info.stageIds()) {
        try {
          rows += spark.sc().statusStore().lastStageAttempt(stage).outputRecords();
        } catch (NoSuchElementException notYetKnown) {
          return rows;
        }
      }
    }
    return rows;
  }

  private static <T> Iterator<T> counting(Iterator<T> elements, Runnable count) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return elements.hasNext();
      }

      @Override
      public T next() {
        count.run();
        return elements.next();
      }
    };
  }
}
