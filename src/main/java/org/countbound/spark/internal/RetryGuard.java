package org.countbound.spark.internal;

import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;

/**
 * Keeps a user's {@code repartition} of results from losing rows when Spark computes them again.
 *
 * <p>Spark sorts rows by their bytes before it deals them, and takes that order to be repeatable
 * (SPARK-23207). Ours is not, since a row holds its time and may run out of it. Without the sort,
 * Spark deals rows by their places, and where those may vary it repeats the whole stage or aborts
 * (SPARK-23243). A function has no other way to tell it so.
 */
public final class RetryGuard {
  private static final String SORTS = "spark.sql.execution.sortBeforeRepartition";

  /** On by default from Spark 4.2, which then sees for itself that a retry differs. */
  private static final String COMPARES_RETRIES =
      "spark.sql.shuffle.orderIndependentChecksum.enableFullRetryOnMismatch";

  private RetryGuard() {}

  public static void protect(SparkSession session) {
    RuntimeConfig settings = session.conf();
    // A Spark that does not know a setting calls it unmodifiable.
    if (!(settings.isModifiable(COMPARES_RETRIES)
        && Boolean.parseBoolean(settings.get(COMPARES_RETRIES)))) {
      settings.set(SORTS, "false");
    }
  }
}
