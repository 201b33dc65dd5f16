package org.countbound.spark;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.ExecutionException;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.countbound.format.record.InputLimits;
import org.countbound.spark.io.Storage;
import org.countbound.study.settings.StudyFile;
import org.jspecify.annotations.Nullable;

/**
 * A command's Spark context, started when it is first needed. Where a platform already has one,
 * that is used and left running. A user's mistake is reported as such wherever it surfaced.
 */
public final class Application implements AutoCloseable {
  /** A job. */
  @FunctionalInterface
  public interface Work<T> {
    T in(JavaSparkContext spark) throws IOException, InterruptedException, ExecutionException;
  }

  private final String command;
  private @Nullable JavaSparkContext spark;
  private boolean owned;

  public Application(String command) {
    this.command = command;
  }

  /** Runs one job from start to end. */
  public static <T> T run(String command, Work<T> work) {
    try (Application application = new Application(command)) {
      return application.run(work);
    }
  }

  public <T> T run(Work<T> work) {
    return in(start(), work);
  }

  /** Whether this JVM has a running context. */
  public static boolean isRunning() {
    return SparkEnv.get() != null && !SparkEnv.get().isStopped();
  }

  /** Starts Spark now, unless it is running. */
  public JavaSparkContext start() {
    if (spark == null) {
      owned = !isRunning();
      try {
        spark =
            JavaSparkContext.fromSparkContext(
                owned ? new SparkContext(SparkSettings.of(command)) : SparkContext.getOrCreate());
      } catch (Exception refused) {
        throw JobFailure.atStart(refused, new SparkConf());
      }
      SparkSettings.checkUsable(spark.getConf());
    }
    return spark;
  }

  /** Reads a file through Hadoop if it has a scheme, and else from the driver's disk. */
  public byte[] readSmallFile(String name) throws IOException {
    if (!Storage.hasScheme(name)) {
      return StudyFile.LOCAL.read(name);
    }
    Storage storage = new Storage(start());
    try (InputStream in = storage.files().open(storage.resolve(name).toString())) {
      return in.readNBytes(InputLimits.RECORD_BYTES);
    }
  }

  @Override
  public void close() {
    if (spark != null && owned) {
      spark.close();
    }
  }

  /** Runs work in an existing context. */
  public static <T> T in(JavaSparkContext spark, Work<T> work) {
    try {
      return work.in(spark);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", interrupted);
    } catch (Exception | OutOfMemoryError | FSError failure) {
      // Spark throws its checked exceptions without declaring them.
      throw JobFailure.explain(failure, spark.getConf());
    } finally {
      spark.setJobDescription(null);
    }
  }
}
