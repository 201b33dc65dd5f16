package org.countbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The SQL functions, from the catalog and as registered. */
class CountboundCatalogTest {
  private static final String RECORD = "struct(array(3, 5, 8) weights, id capacity)";
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .config("spark.sql.catalog.countbound", CountboundCatalog.class.getName())
            .getOrCreate();
    Countbound.register(spark);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static List<String> texts(String query, Object... parts) {
    return spark.sql(query.formatted(parts)).as(Encoders.STRING()).collectAsList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"countbound", "countbound.bounds", "countbound.grid"})
  void wrongArgumentsAreRefusedWhenTheQueryIsAnalysed(String function) {
    Map.of(
            "array(id), id",
            "must be a struct",
            "",
            "must be a struct",
            RECORD + ", 2",
            "must be a map or a struct",
            RECORD + ", named_struct('output', 'x')",
            "unknown option")
        .forEach(
            (arguments, words) ->
                assertThatThrownBy(
                        () ->
                            spark
                                .sql("select " + function + "(" + arguments + ") from range(1)")
                                .schema())
                    .hasMessageContaining(words));
  }

  @ParameterizedTest
  @ValueSource(strings = {"countbound", "countbound.bounds"})
  void aBadOptionInAColumnCostsOnlyItsRow(String function) {
    assertThat(
            texts(
                """
                select concat(r.status, ': ', coalesce(r.estimate, r.message)) from (
                  select %s(%s, map(key, value)) r from values (9, 'epsilon', '0.1'), (9, 'epsilon', '-1'),
                    (9, 'epsilon', '0.1,0.2'), (9, 'colour', 'red'), (9, 'epsilon', null) t(id, key, value))\
                """,
                function, RECORD))
        .satisfiesExactly(
            row -> assertThat(row).isEqualTo("ok: 5"),
            row -> assertThat(row).startsWith("invalid: epsilon is"),
            row -> assertThat(row).startsWith("invalid").contains("countbound.grid"),
            row -> assertThat(row).startsWith("invalid: unknown option"),
            row -> assertThat(row).isEqualTo("ok: 5"));
  }

  /** A row that is counted again has another time. */
  @ParameterizedTest
  @ValueSource(strings = {"countbound", "countbound.bounds"})
  void aFilterOrJoinOnTheResultCountsNoRowAgain(String function) {
    String counted =
        "(select id, %s(%s) r from (select /*+ repartition(3) */ id from range(200)))"
            .formatted(function, RECORD);
    String even = "cast(round(r.elapsed_ms * 1e6) as long) % 4 < 2";
    assertThat(
            texts(
                "select cast(%s as string) from (select r from %s join range(200) using (id) where"
                    + " %s limit 200)",
                even, counted, even))
        .hasSizeGreaterThan(20)
        .containsOnly("true");
  }

  @Test
  void theRegisteredFunctionStandsWithinAnAggregate() {
    assertThat(texts("select max(countbound(%s).estimate) from range(10)", RECORD))
        .containsExactly("5");
  }

  @Test
  void aGridTakesArraysAndRangesAndANullStructGivesNull() {
    assertThat(
            texts(
                """
                select concat_ws(' ', threshold, epsilon, estimate) from (
                  select inline(countbound.grid(%s, named_struct('threshold', '3:8:5', 'epsilon', array(0.5, 0.1)))) from range(1))\
                """,
                RECORD))
        .containsExactly("3 0.5 2", "3 0.1 2", "8 0.5 5", "8 0.1 5");
    assertThat(
            texts(
                "select cast(countbound.grid(if(id = 0, null, %s)) as string) from range(1)",
                RECORD))
        .containsOnlyNulls();
  }

  @Test
  void itemsMayBeStructs() {
    assertThat(
            texts(
                "select countbound.bounds(struct(array(struct(3 weight, 1 profit), struct(5 weight,"
                    + " 2 profit)) items, 5 capacity)).estimate"))
        .containsExactly("3");
  }

  /** A row that is counted again has another time. */
  @ParameterizedTest
  @ValueSource(strings = {"countbound", "countbound.bounds", "countbound.grid"})
  void aCachedTableIsNotCountedAgain(String function) {
    spark.sql(
        "create or replace temp view counted as select to_json(%s(%s)) r from range(20)"
            .formatted(function, RECORD));
    spark.sql("cache table counted");
    assertThat(texts("select r from counted")).isEqualTo(texts("select r from counted"));
    spark.sql("uncache table counted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"countbound", "countbound.bounds"})
  void rowsAreGroupedByAResult(String function) {
    String estimate = function + "(struct(weights, capacity)).estimate";
    assertThat(
            texts(
                "select concat(%s, ':', count(*)) from (select inline(array(%s)) from range(10))"
                    + " group by %s",
                estimate, RECORD, estimate))
        .containsExactlyInAnyOrder("1:3", "2:2", "3:3", "5:2");
  }
}
