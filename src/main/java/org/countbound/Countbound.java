package org.countbound;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.countbound.engine.Options;
import org.countbound.spark.dataset.CallOptions;
import org.countbound.spark.dataset.DatasetRecords;
import org.countbound.spark.dataset.DatasetRows;
import org.countbound.spark.dataset.DatasetSpread;
import org.countbound.spark.dataset.SqlFunction;
import org.countbound.spark.internal.RetryGuard;
import org.countbound.spark.io.SourceIterator;
import org.countbound.spark.io.TaskLimits;
import org.countbound.study.answer.Question;
import org.countbound.study.settings.Grid;
import org.countbound.study.settings.Wording;

/** Counting from a notebook or another Spark program. */
public final class Countbound {
  private Countbound() {}

  /**
   * Counts with the default options.
   *
   * @param instances with the columns of a Parquet input
   * @return one result row for each instance
   */
  public static Dataset<Row> count(Dataset<Row> instances) {
    return count(instances, Map.of());
  }

  /**
   * Gives one result row for each instance and combination of options. A bad record gives a row
   * too. Like any Spark transformation it is lazy, so cache or write the result before using it
   * twice. Unless Spark compares a retried shuffle with the first, this turns off the session's
   * {@code spark.sql.execution.sortBeforeRepartition}, under which a retry could lose result rows.
   *
   * @param instances with the columns of a Parquet input
   * @param options any of {@code epsilon}, {@code algorithm}, {@code threshold_fraction}, {@code
   *     threshold}, {@code tail_probability}, {@code timeout} and {@code repeat}, written as on the
   *     command line; a null value keeps the default
   * @return the result columns, in no particular order of rows
   * @throws IllegalArgumentException if an option is unknown or has a bad value
   */
  public static Dataset<Row> count(Dataset<Row> instances, Map<String, ?> options) {
    requireNonNull(instances, "instances");
    requireNonNull(options, "options");
    CallOptions call = CallOptions.of(options);
    Grid grid = call.grid();
    TaskLimits limits = call.limits();
    RetryGuard.protect(instances.sparkSession());
    String[] names = instances.columns();
    MapPartitionsFunction<Row, Row> answer =
        units -> {
          Options taskOptions = limits.options();
          return new SourceIterator<>(
              () -> {
                if (!units.hasNext()) {
                  return null;
                }
                Row unit = units.next();
                Question question =
                    new Question(DatasetRecords.read(names, unit.getStruct(0), unit.getLong(1)));
                return DatasetRows.row(
                    question.answer(grid.point(unit.getInt(2)), taskOptions, Wording.KEYS));
              });
        };
    return DatasetRows.withTagsAsMap(
        DatasetSpread.over(instances, grid.size())
            .mapPartitions(answer, Encoders.row(DatasetRows.SCHEMA)));
  }

  /**
   * Adds the SQL function {@code countbound(struct(...))} to a session. The struct has the columns
   * of a Parquet input. An optional second argument, a struct or a map such as {@code
   * named_struct('epsilon', 0.001)}, gives one value for any of the options of {@link
   * #count(Dataset, Map)}. The function returns one struct of the result columns, also for a bad
   * record, and null for a null struct.
   *
   * @param spark the session
   */
  public static void register(SparkSession spark) {
    SqlFunction.register(requireNonNull(spark, "spark"));
  }
}
