package org.countbound.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.countbound.cli.Cli;
import org.countbound.format.input.ReadOptions;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordJson;
import org.countbound.spark.dataset.DatasetRecords;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One record reads the same from JSON, from Parquet and from a Spark table. */
class SameInEveryFormatTest extends LocalSpark {
  private static SparkSession session() {
    return SparkSession.builder().getOrCreate();
  }

  /** Sorted ids and estimates, or else the message. */
  private static List<String> outcomes(List<JsonNode> rows) {
    return rows.stream()
        .map(
            row ->
                row.get("status").asText().equals("ok")
                    ? row.get("id").asText()
                        + " "
                        + row.get("estimate").asText()
                        + " "
                        + row.get("tags")
                        + " "
                        + row.get("note")
                    : row.get("message").asText())
        .toList();
  }

  private List<JsonNode> countWritten(Dataset<Row> rows, String format) {
    Path folder = temp.resolve(format);
    rows.coalesce(1).write().mode("overwrite").format(format).save(folder.toString());
    return Cli.run("count", folder).rows();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          named_struct('weights', array(3, 5, 8), 'capacity', 9) AS info, 'u' AS g                 | a 5 {"g":"u"} null
          named_struct('weights', array(3, 5, 8)) AS info, 9 AS capacity                            | a 5 {} null
          named_struct('x', array(1), 'y', array(2)) AS data, 'rank-sum' AS problem                 | a 1 {"alternative":"two-sided"} null
          named_struct('name', array('p', 'q', 'r'), 'weight', array(3, 5, 8)) AS items, 9 AS capacity | a 5 {} null
          named_struct('weight', array(3, 5, 8), 'one_of', array(1, 1, 2)) AS items, 11 AS capacity | a 1 {} null
          named_struct('weight', array(3, 5, 8), 'one_of', array(1, 1)) AS items, 11 AS capacity    | one_of has 2 labels, but weights has 3
          map('p', named_struct('weight', 3), 'q', named_struct('weight', 8)) AS items, 9 AS capacity | a 3 {} null
          array(named_struct('weight', 3, 'size', 1)) AS items, 9 AS capacity                       | a 2 {} "the count ignores 'item size'"
          array(named_struct('weight', 3), null) AS items, 9 AS capacity                            | weights[1] is null, not a number
          array(named_struct('weight', 3)) AS weights, 9 AS capacity                                | a 2 {} null
          array(3, 5, 8) AS weights, array(9) AS capacity, array('u') AS g                          | a 5 {"g":"u"} null
          array(3, 5, 8) AS weights, 9 AS capacity, map('g', 1) AS tags, map('p', 1) AS rules       | a 5 {"g":"1"} "the count ignores 'rules'"
          array(3, 5, 8) AS weights, 9 AS capacity, array(named_struct('key', 'g', 'value', 1)) AS tags | a 5 {"g":"1"} null
          array(3, 5, 8) AS weights, array(9, 9) AS capacity                                        | capacity is a list, not a number
          array(array(3), null) AS sets, 9 AS bound                                                 | sets[1] is null, not a list of numbers
          array(array(3), array()) AS sets, 1 AS bound                                              | a 0 {} null
          array(1, 2, 3) AS x, array(4, double('inf'), double('inf')) AS y, 'rank-sum' AS problem   | a 0.1 {"alternative":"two-sided"} null
          """)
  void aRecordHasOneReading(String columns, String outcome) {
    Dataset<Row> table = session().sql("SELECT 'a' AS id, " + columns);
    assertThat(outcomes(countWritten(table, "json"))).containsExactly(outcome);
    assertThat(outcomes(countWritten(table, "parquet"))).containsExactly(outcome);
    assertThat(DatasetRecords.lack(table.schema(), Origin.of(""))).isEmpty();
    InputRecord record = DatasetRecords.read(table.columns(), table.first(), 0);
    assertThat(
            record.fault() == null
                ? outcomes(Cli.withInput(RecordJson.of(record).getBytes(UTF_8), "count").rows())
                    .get(0)
                    .replaceFirst(
                        "null$", record.note() == null ? "null" : '"' + record.note() + '"')
                : record.fault().text())
        .isEqualTo(outcome);
  }

  @Test
  void intervalsAndVariantsAreReadFromATable() {
    for (String columns :
        List.of(
            "array(INTERVAL 3 SECONDS, INTERVAL 5 SECONDS, INTERVAL 8 SECONDS) AS weights, INTERVAL"
                + " 9 SECONDS AS capacity",
            "parse_json('{\"weights\": [3e6, 5e6, 8e6], \"capacity\": 9e6}') AS info")) {
      Dataset<Row> table = session().sql("SELECT " + columns);
      assertThat(RecordJson.of(DatasetRecords.read(table.columns(), table.first(), 0)))
          .contains("\"weights\": [3000000, 5000000, 8000000], \"capacity\": 9000000");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0 | items        | ('a', 3, 9), ('a', 5, 9), ('a', 8, 9) t(instance, weight, capacity)                      | 5
          1 | observations | ('a', 'control', 1), ('a', 'treated', 2), ('a', 'treated', 2) t(instance, group, value)  | 0.3333
          """)
  void longRowsGiveOneRowWhoseRecipeWorks(int recipe, String view, String values, String estimate)
      throws IOException {
    Dataset<Row> rows = session().sql("SELECT * FROM VALUES " + values);
    for (String format : List.of("json", "parquet")) {
      assertThat(outcomes(countWritten(rows, format)))
          .singleElement()
          .asString()
          .contains("'A row for each item' in docs/recipes.md");
    }
    new Run(temp.resolve("json")).with(run -> run.splitBytes = 10).go();
    assertThat(Cli.rowsIn(out())).hasSize(1);
    String section =
        Files.readString(Path.of("docs/recipes.md")).split("## A row for each item")[1];
    rows.createOrReplaceTempView(view);
    Dataset<Row> gathered = session().sql(section.split("```sql")[recipe + 1].split("```")[0]);
    assertThat(Cli.column(countWritten(gathered, "parquet"), "estimate"))
        .singleElement()
        .asString()
        .startsWith(estimate);
  }

  @Test
  void aRenameThatMeetsNoKeyGetsAWarning() throws IOException {
    Path file = write("in/a.json", "{'kg': [3, 5, 8], 'capacity': 9}").getParent();
    String warning = "--rename mass=weights had no effect, since no column or key is named 'mass'";
    Overrides renames = new Overrides(Map.of(), Map.of("KG", "weights", "mass", "weights"));
    assertThat(
            new Run(file)
                .with(run -> run.reading = new ReadOptions(null, null, null, renames))
                .go()
                .warnings())
        .containsExactly(warning);
    assertThat(
            Cli.run("count", file, "--rename", "KG=weights", "--rename", "mass=weights")
                .err()
                .lines()
                .filter(line -> line.startsWith("warning")))
        .containsExactly("warning: " + warning);
  }
}
