package org.countbound.format.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.countbound.cli.Cli;
import org.countbound.cli.Duck;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.Scalar;
import org.countbound.format.record.Slot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as pandas, polars, R and DuckDB write them; see the README beside them. */
class WrittenByToolsTest {
  private static final String FOLDER = "src/test/resources/frames/";

  @Test
  void everyFrameGivesItsCountWithoutANote() {
    Cli cli = Cli.run("count", FOLDER + "{pandas,polars,r}-*").assertDone();
    assertThat(cli.column("estimate")).hasSize(18).containsOnly("5");
    assertThat(cli.column("note")).containsOnly("null");
  }

  @Test
  void anIndexGivesIdsAndPairsGiveTags() {
    assertThat(Cli.run("count", FOLDER + "pandas-index*").column("id"))
        .containsExactly("a", "b", "a", "b");
    assertThat(Cli.run("count", FOLDER + "polars-*").rows())
        .extracting(row -> row.get("tags").toString())
        .containsExactly("{\"family\":\"camp\"}", "{\"family\":\"camp\"}");
  }

  @ParameterizedTest
  @CsvSource({
    "polars-int128.parquet, Int128",
    "polars-profits.parquet, weights[0] is an object",
    "pandas-lz4.parquet, lz4",
    "r-nanoparquet.parquet, write it with Arrow",
    "pandas-dots.csv, tolist()"
  })
  void whatCannotBeReadIsNamed(String file, String cause) {
    assertThat(Cli.run("count", FOLDER + "bad/" + file).column("message"))
        .singleElement()
        .asString()
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "parquet"})
  void itemsFromDuckDbAreReadInEveryFormat(String format, @TempDir Path temp) throws SQLException {
    Path file = temp.resolve("items." + format);
    Duck.query(
        "copy (select [{'name': 'a, b', 'kg': 3, 'part': 1}, {'name': 'c', 'kg': 5, 'part': 2},"
            + " {'name': null, 'kg': 8, 'part': 1}] as gear, 9 as most) to %s",
        file);
    Cli cli =
        Cli.run(
            "convert",
            file,
            "--rename",
            "gear=items",
            "--rename",
            "kg=weight",
            "--rename",
            "most=capacity",
            "--rename",
            "part=one_of",
            "--set",
            "id=x");
    assertThat(cli.assertDone().out())
        .isEqualTo(
            "{\"id\": \"x\", \"problem\": \"sum\", \"sets\": [[3, 8], [5]], \"at_most\": 9}\n");
  }

  @ParameterizedTest
  @CsvSource({
    "arrow-durations.parquet, null",
    "polars-durations.parquet, null",
    "arrow-halves.parquet, null",
    "arrow-named-element.parquet, null",
    "datasets-items.parquet, null",
    "datasets-items.jsonl, null",
    "pandas-one-unit.parquet, 'capacity has no unit, and is taken in microseconds'"
  })
  void otherTypesGiveTheSameCount(String file, String note) {
    Cli cli = Cli.run("count", FOLDER + "typed/" + file);
    assertThat(cli.column("estimate")).containsExactly("5");
    assertThat(cli.column("note").get(0)).startsWith(note);
  }

  @ParameterizedTest
  @CsvSource({
    "pandas-widened.parquet, the float 0.3 widened",
    "r-integer64.parquet, integer64 9 does"
  })
  void numbersThatTheirWriterChangedGetANote(String file, String note) {
    assertThat(Cli.run("count", FOLDER + "typed/" + file).column("note").get(0)).contains(note);
  }

  @Test
  void exactFractionsAndPlainDoublesGetNoNote() {
    assertThat(
            Cli.count(
                    "{'weights': [0.000244140625, 0.00000095367431640625], 'capacity': 1}"
                        + "{'weights': [0.10000000149011612, 0.7071067811865476], 'capacity': 1}")
                .column("note"))
        .containsExactly("null", "null");
  }

  @Test
  void everyHalfFloatReadsAsADecimalThatRoundsToIt() {
    for (int bits = 1; bits < 0x7bff; bits++) {
      double shown = Double.parseDouble(Scalar.ofHalf((short) bits).text());
      assertThat(2 * shown)
          .isStrictlyBetween(half(bits - 1) + half(bits), half(bits) + half(bits + 1));
    }
    assertThat(Cli.run("count", FOLDER + "typed/arrow-halves.parquet").out())
        .contains("{\"rate\":\"0.1\"}");
  }

  private static double half(int bits) {
    return bits < 0x400
        ? bits * 0x1p-24
        : (1 + bits % 0x400 / 1024.0) * Math.pow(2, (bits >> 10) - 15);
  }

  @Test
  void aTableOfRHasNoCorner() {
    assertThat(
            Cli.run(
                    "convert",
                    FOLDER + "typed/r-table.txt",
                    "--input-format",
                    "table",
                    "--set",
                    "problem=fisher")
                .out())
        .contains("[[9, 1], [5, 5], [2, 8]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "parquet"})
  void aSolutionBesideANestedRecordIsNoSecondRecord(String format, @TempDir Path temp)
      throws SQLException {
    Path file = temp.resolve("nested." + format);
    Duck.query(
        "copy (select 'a' as id, {'weights': [3, 5, 8], 'capacity': 9} as info, {'x': [1, 1, 0]} as"
            + " solution) to %s",
        file);
    Cli cli = Cli.run("count", file);
    assertThat(cli.column("id")).containsExactly("a");
    assertThat(cli.column("estimate")).containsExactly("5");
  }

  @Test
  void anIntervalIsShownAsOne(@TempDir Path temp) throws SQLException {
    Path file = temp.resolve("interval.parquet");
    Duck.query("copy (select [interval 3 second] as weights, 9 as capacity) to %s", file);
    assertThat(Cli.run("count", file).column("message").get(0))
        .startsWith("weights[0] is 'interval(");
  }

  @Test
  void itemsInSeveralUnitsAreRefused() {
    RecordBuilder record = new RecordBuilder(Origin.of("f"), 1);
    Slot.Members items = record.member("items").startObject();
    for (Scalar.Kind unit : List.of(Scalar.Kind.SECONDS, Scalar.Kind.MILLISECONDS)) {
      Slot item = items.member(unit.name());
      item.startObject().member("weight").scalar(new Scalar("3", unit));
      item.end();
    }
    assertThat(record.build().fault()).hasMessageContaining("weights[1] is in milliseconds");
  }
}
