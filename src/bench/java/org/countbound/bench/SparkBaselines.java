package org.countbound.bench;

import java.io.IOException;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** The plain Spark jobs that {@link JobBenchmark} compares with, and that make its input. */
public final class SparkBaselines {
  private SparkBaselines() {}

  /** Takes {@code copy IN OUT}, {@code trivial OUT} or {@code make OUT SQL}. */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("baseline").getOrCreate()) {
      switch (args[0]) {
        case "copy" ->
            spark.read().parquet(args[1]).write().mode(SaveMode.Overwrite).parquet(args[2]);
        case "trivial" -> spark.range(12).write().mode(SaveMode.Overwrite).parquet(args[1]);
        default -> spark.sql(args[2]).coalesce(1).write().mode(SaveMode.Overwrite).parquet(args[1]);
      }
    }
  }
}
