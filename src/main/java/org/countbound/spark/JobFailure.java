package org.countbound.spark;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.countbound.format.UserError;
import org.countbound.spark.work.RunStopped;

/** Tells what a user can mend from a fault of the program, however deep Spark has wrapped it. */
final class JobFailure {
  private static final String MORE_MEMORY =
      "give Spark more with --executor-memory, or on one machine with -- --driver-memory 8g";
  private static final String RESUME = "; a run can be continued with --resume";

  /** Of a lost executor or a failed fetch, Spark keeps only the words. */
  private static final Pattern FULL_HEAP =
      Pattern.compile(
          "OutOfMemoryError|(?:code|status):? 52\\b|OOMKilled|exceeding .*memory limit");

  private static final Pattern FULL_DISK =
      Pattern.compile("No space left on device|Disk quota exceeded|not enough space on the disk");

  private static final Pattern FILE_WRITER =
      Pattern.compile(
          "java\\.io\\.FileOutputStream\\.|sun\\.nio\\.ch\\.\\w*File\\w+\\.(?:p?write|transfer)");

  private JobFailure() {}

  /** A {@link UserError}, unless the program is at fault. */
  static RuntimeException explain(Throwable failure, SparkConf conf) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    if (causes.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return fullHeap();
    }
    if (Shutdown.isUnderWay()) {
      // Spark itself exits when memory runs out.
      return new UserError(
          (Shutdown.isBySignal()
                  ? "interrupted"
                  : "Spark shut down, most likely for lack of memory; " + MORE_MEMORY)
              + (failure instanceof RunStopped ? "; " + failure.getMessage() : "")
              + RESUME);
    }
    for (Throwable cause : causes) {
      if (cause instanceof UserError mistake) {
        return saying(FULL_DISK, causes).isPresent()
            ? new UserError(mistake.getMessage() + "; make room there" + RESUME)
            : mistake;
      }
    }
    if (failure instanceof IOException || failure instanceof FSError) {
      return new UserError("cannot use the input or output", failure);
    }
    // A failure of the input or output has been named by now, which leaves Spark's own files.
    Optional<String> unwritten = saying(FULL_DISK, causes).or(() -> failedWrite(causes));
    if (unwritten.isPresent()) {
      return new UserError(
          "cannot write Spark's working files"
              + workingFolder(conf)
              + ": "
              + unwritten.get()
              + "; make room there, or choose another folder with -- --conf spark.local.dir=DIR"
              + RESUME);
    }
    if (saying(FULL_HEAP, causes.stream().filter(SparkException.class::isInstance).toList())
        .isPresent()) {
      return fullHeap();
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure);
  }

  /** Spark's refusal to start is never a fault of the program. */
  static RuntimeException atStart(Exception refusal, SparkConf conf) {
    // The wrapper keeps an IOException from being taken for one of the input or output.
    RuntimeException known = explain(new IllegalStateException(refusal), conf);
    return known instanceof UserError ? known : new UserError("cannot start Spark", refusal);
  }

  private static UserError fullHeap() {
    return new UserError("out of memory; " + MORE_MEMORY + RESUME);
  }

  private static Optional<String> saying(Pattern words, List<Throwable> causes) {
    return causes.stream()
        .map(cause -> words.matcher(String.valueOf(cause.getMessage())))
        .filter(Matcher::find)
        .map(Matcher::group)
        .findFirst();
  }

  /** The system gives its reason in the user's language, so this goes by where it was given. */
  private static Optional<String> failedWrite(List<Throwable> causes) {
    return causes.stream()
        .filter(cause -> cause instanceof IOException && cause.getStackTrace().length > 0)
        .filter(cause -> FILE_WRITER.matcher(cause.getStackTrace()[0].toString()).find())
        .map(UserError::describe)
        .findFirst();
  }

  /** A cluster's manager chooses the folders of its executors. */
  private static String workingFolder(SparkConf conf) {
    if (!conf.get("spark.master", "local").matches("local(?:\\[.*)?")) {
      return " on the local disk of an executor or the driver";
    }
    return " in "
        + Objects.requireNonNullElse(
            System.getenv("SPARK_LOCAL_DIRS"),
            conf.get("spark.local.dir", System.getProperty("java.io.tmpdir")));
  }
}
