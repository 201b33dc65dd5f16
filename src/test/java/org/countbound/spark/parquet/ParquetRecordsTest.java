package org.countbound.spark.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.countbound.cli.Cli;
import org.countbound.cli.Duck;
import org.countbound.format.files.InputListing;
import org.countbound.format.input.ReadOptions;
import org.countbound.format.record.InputRecord;
import org.countbound.spark.LocalSpark;
import org.countbound.spark.input.InputSplitter;
import org.countbound.spark.io.Storage;
import org.junit.jupiter.api.Test;

/** Parquet as DuckDB, Spark, pandas and older tools write it. */
class ParquetRecordsTest extends LocalSpark {
  private Path in() throws IOException {
    return Files.createDirectories(temp.resolve("in"));
  }

  private void duck(String name, String select) throws IOException, SQLException {
    Duck.query(
        "copy (select '" + name + "' as id, " + select + ") to %s",
        in().resolve(name + ".parquet"));
  }

  @Test
  void everyElementTypeInOneFolder() throws IOException, SQLException {
    Map<String, String> expected = new HashMap<>();
    for (String type :
        List.of(
            "tinyint",
            "smallint",
            "integer",
            "bigint",
            "utinyint",
            "usmallint",
            "uinteger",
            "ubigint",
            "float",
            "double",
            "varchar",
            "decimal(4,1)",
            "decimal(18,2)",
            "decimal(38,9)")) {
      duck(type, "[3, 5, 8]::" + type + "[] as weights, 9::" + type + " as capacity");
      expected.put(type, "5");
    }
    duck(
        "largest uint64",
        "[18446744073709551615, 1]::ubigint[] as weights, 18446744073709551615::ubigint as"
            + " capacity");
    duck("largest uint32", "[4294967295, 1]::uinteger[] as weights, 1 as capacity");
    duck("fractions", "[5.70, -0.70]::decimal(9,2)[] as weights, 5 as capacity");
    duck("shortest float", "[0.1, 0.2]::float[] as weights, 0.3::double as capacity");
    // The double nearest to 2e23 is 199,999,999,999,999,983,222,784.
    duck("whole double", "[2e23]::double[] as weights, '199999999999999983222784' as capacity");
    duck(
        "cells",
        "[[3, 4], [5, 2]] as \"Table\", null::int[] as weights, 'NaN'::double as capacity");
    duck("empty set", "[[1], []] as sets, 0 as bound");
    duck("no items", "[]::int[] as weights, 0 as capacity, null::int[] as sets");
    expected.putAll(
        Map.of(
            "largest uint64",
            "3",
            "largest uint32",
            "2",
            "fractions",
            "3",
            "shortest float",
            "4",
            "whole double",
            "2",
            "cells",
            "7",
            "empty set",
            "0",
            "no items",
            "1"));
    new Run(in()).go();
    assertThat(byId("estimate")).isEqualTo(expected);
  }

  @Test
  void badValuesAndFilesCostOneRowEach() throws IOException, SQLException {
    duck("null weight", "[1, null] as weights, 1 as capacity");
    duck("null set", "[[1], null] as sets, 1 as bound");
    duck("null entry", "[[1], [null]] as sets, 1 as bound");
    duck("infinite", "['inf']::double[] as weights, 1 as capacity");
    duck("date", "[date '2020-01-02'] as weights, 1 as capacity");
    duck("flat", "[1] as sets, 1 as bound");
    duck("structs", "[{'w': 1, 'p': 2}] as weights, 1 as capacity");
    duck("misspelt", "[1] as weight, 1 as capacity");
    duck(
        "good",
        "[1] as weights, 1 as capacity, date '2020-01-02' as \"day\", map {'k': 7} as tags, [2] as"
            + " profits");
    byte[] whole = Files.readAllBytes(in().resolve("good.parquet"));
    Path cut = Files.write(in().resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    Arrays.fill(whole, 4, 40, (byte) 0xff);
    Path damaged = Files.write(in().resolve("damaged.parquet"), whole);
    new Run(in()).go();
    Map<String, String> messages = byId("message");
    Map.of(
            "null weight",
            "weights[1] is null",
            "null set",
            "sets[1] is null",
            "null entry",
            "sets[1][0] is null",
            "infinite",
            "'Infinity'",
            "date",
            "'2020-01-02'",
            "flat",
            "sets[0] is '1', not a list of numbers",
            "structs",
            "weights[0] is an object, not a number",
            in().resolve("misspelt.parquet") + ":1",
            "did you mean 'weights'",
            cut + ":1",
            "cannot be read",
            damaged + ":1",
            "cannot be read")
        .forEach((id, message) -> assertThat(messages.get(id)).as(id).contains(message));
    assertThat(byId("tags"))
        .hasSize(11)
        .containsEntry("good", "{\"day\":\"2020-01-02\",\"k\":\"7\"}");
  }

  @Test
  void wholeFloatsAreExactAndNoted() throws IOException, SQLException {
    // The shortest decimals of these are 1.3421773e8 and 1.0737418e9.
    duck("weight", "[134217728]::float[] as weights, 134217728 as capacity");
    duck("capacity", "[1073741824] as weights, 1073741824::float as capacity");
    duck("double", "[[9007199254740992]]::double[][] as sets, 0 as bound");
    duck(
        "small",
        "[16777215]::float[] as weights, 9007199254740991::double as capacity, 1e30 as seed");
    new Run(in()).go();
    assertThat(byId("estimate"))
        .isEqualTo(Map.of("weight", "2", "capacity", "2", "double", "1", "small", "2"));
    Map<String, String> notes = byId("note");
    assertThat(notes.get("weight")).startsWith("weights holds a float past 2^24");
    assertThat(notes.get("capacity")).startsWith("capacity holds a float past 2^24");
    assertThat(notes.get("double")).startsWith("sets holds a double past 2^53");
    assertThat(notes.get("small")).isEqualTo("null");
  }

  @Test
  void onlyRowsThatHoldADroppedListAreNoted() throws IOException, SQLException {
    Duck.query(
        "copy (select *, [1] as weights, 1 as capacity, [2] as profits from (values ('list', [4],"
            + " null, null), ('empty', [], null, map {}), ('null', null, null, null), ('struct',"
            + " null, {'a': null, 'b': 1}, null), ('map', null, null, map {'a': 1})) t(id,"
            + " quantities, rules, limits)) to %s",
        in().resolve("a.parquet"));
    new Run(in()).go();
    assertThat(byId("note"))
        .isEqualTo(
            Map.of(
                "list",
                "the count ignores 'quantities'",
                "struct",
                "the count ignores 'rules'",
                "map",
                "the count ignores 'limits'",
                "empty",
                "null",
                "null",
                "null"));
  }

  @Test
  void aFileWithoutRecordsIsListed() throws IOException, SQLException {
    duck("some", "[1] as weights, 1 as capacity");
    duck("none", "[1] as weights where false");
    Path array = write("in/none.json", "[]");
    List<String> skipped =
        List.of(array + " (holds no records)", in() + "/none.parquet (holds no records)");
    assertThat(new Run(in()).go().skipped()).isEqualTo(skipped);
    assertThat(new Run(in() + "/none.parquet", in()).overwrite().skipped()).isEqualTo(skipped);
    assertThat(Cli.run("count", in()).err()).contains(skipped.get(0));
  }

  @Test
  void partitionsAndRowGroups() throws IOException, SQLException {
    Duck.query(
        "copy (select i as id, [3, 5, 8] as weights, i // 3000 + 9 as capacity, 'a/b c' as family"
            + " from range(6000) t(i)) to %s (format parquet, partition_by (family, capacity),"
            + " row_group_size 2048)",
        in());
    new Run(in()).with(run -> run.splitBytes = 1000).go();
    assertThat(byId("threshold")).hasSize(6000).containsEntry("0", "9").containsEntry("5999", "10");
    assertThat(byId("tags").values()).containsOnly("{\"family\":\"a/b c\"}");
    assertThat(byId("source").get("5999")).endsWith(".parquet:3000");
  }

  @Test
  void aLoneLargeRowGroupIsSharedBetweenTasks() throws IOException, SQLException {
    Path file = in().resolve("one.parquet");
    Duck.query(
        "copy (select i + 1 as id, [i * 7919] as weights, 5 as capacity from range(3001) t(i)) to"
            + " %s",
        file);
    Storage storage = new Storage(spark);
    JavaRDD<InputRecord> records =
        new InputSplitter(spark, storage, ReadOptions.DETECT, 1000)
            .records(new InputListing(storage.files(), List.of(file.toString()), null));
    assertThat(records.getNumPartitions()).isEqualTo(2);
    assertThat(records.map(record -> record.source() + "=" + record.id()).collect())
        .isEqualTo(
            IntStream.rangeClosed(1, 3001).mapToObj(row -> file + ":" + row + "=" + row).toList());
  }

  @Test
  void listsAsSparkWritesThemNowAndInItsLegacyLayout() throws IOException {
    SparkSession session = SparkSession.builder().getOrCreate();
    for (boolean legacy : new boolean[] {false, true}) {
      session.conf().set("spark.sql.parquet.writeLegacyFormat", legacy);
      session
          .sql(
              "select 'required-"
                  + legacy
                  + "' id, array(array(1, 3, 7), array(2, 5), array(3, 9)) sets, 17 bound")
          .write()
          .parquet(in() + "/required" + legacy);
      session
          .sql(
              "select * from values ('optional-"
                  + legacy
                  + "', array(array(1, 3, 7), array(2, 5), array(3, 9)), 17), ('nulls-"
                  + legacy
                  + "', array(null, array(null)), 1) t(id, sets, bound)")
          .write()
          .parquet(in() + "/optional" + legacy);
    }
    new Run(in()).go();
    assertThat(byId("estimate"))
        .isEqualTo(
            Map.of(
                "required-false",
                "3",
                "required-true",
                "3",
                "optional-false",
                "3",
                "optional-true",
                "3",
                "nulls-false",
                "null",
                "nulls-true",
                "null"));
  }

  @Test
  void listsAsPandasAndProtobufWriteThem() throws IOException {
    writeOne(
        "pandas",
        "optional group weights (LIST) { repeated group list { optional int64 item; } }",
        row -> {
          Group list = row.addGroup("weights");
          LongStream.of(3, 5, 8).forEach(weight -> list.addGroup("list").add("item", weight));
        });
    writeOne(
        "bare",
        "repeated int64 weights;",
        row -> LongStream.of(3, 5, 8).forEach(weight -> row.add("weights", weight)));
    writeOne("bare-empty", "repeated int64 weights;", row -> {});
    new Run(in()).go();
    assertThat(byId("estimate")).isEqualTo(Map.of("pandas", "5", "bare", "5", "bare-empty", "1"));
  }

  private void writeOne(String id, String weights, Consumer<Group> fill) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { optional binary id (STRING); optional double capacity; " + weights + " }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(in().resolve(id)))
            .withType(schema)
            .build()) {
      Group row = new SimpleGroup(schema).append("id", id).append("capacity", 9.0);
      fill.accept(row);
      writer.write(row);
    }
  }
}
