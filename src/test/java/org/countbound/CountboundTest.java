package org.countbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.Test;

/**
 * The call for notebooks. {@code ClusterIT} also submits it, to check it on each version of Spark.
 */
public class CountboundTest {
  /** Prints the id, epsilon, estimate and tags of each result, or the message of a bad record. */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("notebook").getOrCreate()) {
      results(spark).forEach(System.out::println);
    }
  }

  public static final List<String> EXPECTED =
      List.of(
          "a 0.1 3 {my.tag -> 7}",
          "a 0.5 3 {my.tag -> 7}",
          "b 0.1 4 {}",
          "b 0.5 4 {}",
          "c 0.1 weights[1] is null, not a number {}",
          "c 0.5 weights[1] is null, not a number {}",
          "a 0.01 3 {my.tag -> 7} 0.5",
          "b 0.01 4 {} 0.5",
          "c 0.01 weights[1] is null, not a number {} 0.5",
          "grid 0.25 1 {my.tag -> 7}",
          "grid 0.75 3 {my.tag -> 7}",
          "past doubles 2 invalid",
          "Usage: countbound(struct(weights, capacity), named_struct('epsilon', 0.001))");

  private static List<String> results(SparkSession spark) {
    Dataset<Row> instances =
        spark.sql(
            """
            select 'a' id, array(array(1, 3, 7), array(2, 5), array(3, 9)) sets, 17 bound, null weights, null capacity, 7 `my.tag`
            union all select 'b', null, null, array(0.1f, 0.2f), 0.3d, null
            union all select 'c', null, null, array(1f, null), 1d, null\
            """);
    List<String> lines =
        new ArrayList<>(
            Countbound.count(instances, Map.of("epsilon", "0.1,0.5"))
                .selectExpr(
                    "concat_ws(' ', id, epsilon, coalesce(estimate, message), cast(tags as string))"
                        + " line")
                .sort("line")
                .as(Encoders.STRING())
                .collectAsList());
    Countbound.register(spark);
    instances.repartition(2).createOrReplaceTempView("instances");
    lines.addAll(
        spark
            .sql(
                """
                select concat_ws(' ', r.id, r.epsilon, coalesce(r.estimate, r.message), cast(r.tags as string), s.epsilon) line
                from (select countbound(struct(*)) r, countbound(struct(*), map('epsilon', '0.5')) s from instances)
                order by line\
                """)
            .as(Encoders.STRING())
            .collectAsList());
    spark.conf().set("spark.sql.catalog.countbound", CountboundCatalog.class.getName());
    for (String query :
        List.of(
            """
            select concat_ws(' ', 'grid', threshold_fraction, estimate, cast(tags as string)) from (
              select inline(countbound.grid(struct(*), named_struct('threshold_fraction', '0.25:0.75:0.5')))
              from (select array(id, 2) weights, 7 `my.tag` from range(1, 2)))\
            """,
            """
            select concat_ws(' ', 'past doubles',
              countbound.bounds(struct(array(c) weights), named_struct('threshold', c, 'epsilon', '0.01')).estimate,
              countbound(struct(array(c) weights), map('threshold', cast(c as double))).status)
            from (select cast(9007199254740993 + id as decimal(20, 0)) c from range(1))\
            """)) {
      lines.addAll(spark.sql(query).as(Encoders.STRING()).collectAsList());
    }
    for (Row line : spark.sql("describe function countbound").collectAsList()) {
      if (line.getString(0).startsWith("Usage")) {
        lines.add(line.getString(0).replaceFirst(" - .*", ""));
      }
    }
    return lines;
  }

  @Test
  void aRowIsNamedByItsPlaceAndNotedLikeARecord() throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("notebook").getOrCreate()) {
      Dataset<Row> instances =
          spark
              .range(0, 40, 1, 1)
              .selectExpr(
                  "array(cast(134217728 as float)) weights",
                  "134217727 + id capacity",
                  "map(1, 2) `a``b`",
                  "array() stock");
      assertThat(Countbound.count(instances.coalesce(1).limit(40)).collectAsList())
          .hasSize(40)
          .allSatisfy(
              row -> {
                long place = Long.parseLong(row.getAs("threshold")) - 134217726;
                assertThat(row.<String>getAs("source")).isEqualTo("partition-0:" + place);
                assertThat(row.<String>getAs("estimate")).isEqualTo(place == 1 ? "1" : "2");
                assertThat(row.<String>getAs("note"))
                    .contains("past 2^24", "'a`b'")
                    .doesNotContain("stock");
              });
    }
  }

  @Test
  void aDatasetOfInstancesGivesADatasetOfResults() throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("notebook").getOrCreate()) {
      assertThat(results(spark)).isEqualTo(EXPECTED);
      Dataset<Row> sample = spark.read().parquet("sample-data/instances.parquet");
      assertThat(
              Countbound.count(sample).select("upper_bound").as(Encoders.STRING()).collectAsList())
          .containsExactlyInAnyOrderElementsOf(
              Cli.run("count", "sample-data/instances.jsonl").column("upper_bound"));
      assertThatThrownBy(() -> Countbound.count(sample, Map.of("output", "x")))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("unknown option");
      assertThatThrownBy(() -> Countbound.count(sample, Map.of("epsilon", -1)))
          .hasMessageStartingWith("epsilon is");
    }
  }

  @Test
  void theSqlFunctionKeepsAQuerysOwnColumnsAndNamesMistakes() throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("notebook").getOrCreate()) {
      Countbound.register(spark);
      assertThat(
              spark
                  .sql(
                      """
                      select id, r.estimate, r.id, r.source from (
                        select id, countbound(struct(array(3, 5, 8) weights, id capacity), map('timeout', 9)) r from range(10))
                      where r.log10_estimate > 0.5\
                      """)
                  .collectAsList())
          .containsExactly(
              RowFactory.create(8L, "5", null, null), RowFactory.create(9L, "5", null, null));
      assertThat(
              spark
                  .sql(
                      "select countbound(struct(array(3, 5) weights, 5 capacity)).estimate,"
                          + " countbound(null)")
                  .first())
          .isEqualTo(RowFactory.create("3", null));
    }
  }

  @Test
  void rowsThatDifferOnlyInALimitAreSpread() throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("notebook").getOrCreate()) {
      for (String limit :
          List.of(
              "id at_most", "cast(id as double) capacity", "5 capacity, (id + 1) / 100 epsilon")) {
        Dataset<Row> instances =
            spark.sql("select array(3, 5) weights, " + limit + " from range(0, 64, 1, 1)");
        assertThat(
                Countbound.count(instances)
                    .select(functions.spark_partition_id())
                    .distinct()
                    .count())
            .as(limit)
            .isGreaterThan(8);
      }
    }
  }
}
