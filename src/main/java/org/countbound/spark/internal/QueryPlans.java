package org.countbound.spark.internal;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;

/** What only the logical plan of a query tells. */
public final class QueryPlans {
  private QueryPlans() {}

  /**
   * A line for each step, the last first. Empty for a client of Spark Connect, which has no plan.
   */
  public static Stream<String> steps(Dataset<Row> query) {
    try {
      return nodes(query).map(node -> node.simpleString(1));
    } catch (RuntimeException | LinkageError remoteSession) {
      return Stream.empty();
    }
  }

  /** The options, as text, of each set of files that a query reads. */
  public static Stream<String> fileOptions(Dataset<Row> query) {
    return nodes(query)
        .flatMap(
            node ->
                node instanceof LogicalRelation source
                        && source.relation() instanceof HadoopFsRelation files
                    ? Stream.of(String.valueOf(files.options()))
                    : Stream.empty());
  }

  private static Stream<LogicalPlan> nodes(Dataset<Row> query) {
    LogicalPlan plan = query.queryExecution().analyzed();
    return IntStream.iterate(0, i -> plan.apply(i) != null, i -> i + 1)
        .mapToObj(i -> (LogicalPlan) plan.apply(i));
  }
}
