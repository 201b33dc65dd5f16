package org.countbound.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.countbound.cli.Cli;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.NumberText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The three shapes of CSV, clean and as spreadsheets save them. */
public class CsvShapesTest {
  private static final List<List<String>> INSTANCES =
      List.of(
          List.of("id", "weights", "capacity"),
          List.of("é", "[3, 5, 8]", "9.5"),
          List.of("b", "1.5 2 4", "5"));
  private static final List<List<String>> ITEMS =
      List.of(
          List.of("instance", "name", "weight", "capacity"),
          List.of("a", "é, x", "3", "9.5"),
          List.of("b", "y", "1.5", "5"),
          List.of("a", "y", "5", "9.5"),
          List.of("b", "z", "2", "5"),
          List.of("a", "z", "8", "9.5"),
          List.of("b", "x", "4", "5"));
  private static final List<List<String>> TABLE =
      List.of(List.of("", "yes", "no"), List.of("é", "4", "3"), List.of("control", "4", "3"));

  /** Each bit of {@code form} is one thing that a spreadsheet may do. */
  private static byte[] saved(
      List<List<String>> rows, String delimiter, Charset charset, int form) {
    IntPredicate does = bit -> (form >> bit & 1) == 1;
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      lines.add(
          row.stream()
              .map(
                  cell ->
                      does.test(0) && lines.isEmpty() ? cell.toUpperCase(Locale.ROOT) + " " : cell)
              .map(cell -> does.test(1) ? cell.replace('.', ',') : cell)
              .map(cell -> does.test(2) || cell.contains(delimiter) ? '"' + cell + '"' : cell)
              .collect(
                  Collectors.joining(
                      delimiter, does.test(3) ? delimiter : "", does.test(3) ? delimiter : "")));
    }
    if (does.test(4)) {
      lines.addAll(0, List.of("Results of 2026" + delimiter.repeat(2), ""));
    }
    if (does.test(5)) {
      lines.add(lines.size() - 1, delimiter.repeat(2));
      lines.add("");
    }
    return ((does.test(6) ? "\ufeff" : "") + String.join(does.test(6) ? "\r\n" : "\n", lines))
        .getBytes(charset);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t"})
  void everySavedFormGivesTheSameRows(String delimiter) {
    for (int form = 0; form < 128; form++) {
      Charset charset = form % 3 == 0 ? StandardCharsets.UTF_16LE : UTF_8;
      for (List<List<String>> rows : List.of(INSTANCES, ITEMS, TABLE)) {
        byte[] file = saved(rows, delimiter, charset, form);
        Cli cli =
            rows == TABLE
                ? Cli.withInput(file, "count", "--input-format", "table")
                : Cli.withInput(file, "count");
        assertThat(cli.column("estimate"))
            .as(new String(file, charset) + cli.err())
            .isEqualTo(rows == TABLE ? List.of("7") : List.of("5", "5"));
        assertThat(cli.column("threshold"))
            .isEqualTo(rows == TABLE ? List.of("7") : List.of("9.5", "5"));
        assertThat(cli.column("note")).containsOnly("null");
      }
    }
  }

  /**
   * Slashes part lines, and the outcomes of rows: an estimate, with its note, or words of a
   * message.
   */
  public static void assertGives(String text, String outcomes, Object... options) {
    List<JsonNode> rows = Cli.count(text.replace('/', '\n'), options).rows();
    String[] expected = outcomes.split("/");
    assertThat(rows).as(rows.toString()).hasSize(expected.length);
    for (int i = 0; i < expected.length; i++) {
      JsonNode row = rows.get(i);
      String[] counted = expected[i].split(" noting ");
      if (NumberText.isNumber(counted[0])) {
        assertThat(row.get("estimate").asText()).as(row.toString()).isEqualTo(counted[0]);
        assertThat(row.get("note").asText()).contains(counted.length > 1 ? counted[1] : "null");
      } else {
        assertThat(row.get("message").asText()).as(row.toString()).contains(expected[i]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          weights,capacity/'c(3, 5, 8)',9/[3 5 8],9/'{3,5,8}',9/'3,5,8',9/3;5;8,9   | 5/5/5/5/5
          weights,capacity/'[np.int64(3), np.int64(5)]',5/[3, 5, 8],9/3,9/[],0      | 3/5/2/1
          id,weights,capacity/a,'[3 5/ 8]',9/b,[1],1                               | 5/2
          sets,bound/'[[1, 3, 7], [2, 5], [3, 9]]',17/1 3 7; 2 5; 3 9,17           | 3/3
          sets,bound/'[array([1, 3, 7]) array([2, 5]) array([3, 9])]',17/1 3,1     | 3/not a list of lists
          ,table/0,'[[4, 3], [4, 3]]'                                              | 7
          problem,weights,max_copies,at_most/sum,3 5 8,4 2 2,20/sum,3 5 8,NA,9     | 25/5
          problem;weights;probabilities;at_most/sum;3 5 8;0,1 0,2 0,3;9/sum;3 5 8;0,5;9 | 0.916/0.625
          weights,quantities,profits,capacity/3 5 8,4 2 2,[1 1 1],9                | 5 noting quantities
          weights,capacity/3 5 8,9/weights,capacity/3 5 8,8                        | 5/5
          weights,capacity/'[3, 5, 8],9/[1],1/'[1, 2]',1                           | quote that is not closed/2/2
          weights,capacity/[1],1,234/[1],'1,234'/'1,234',1/[1 2 ... 9],1           | has 3 cells/could be 1234/a comma could/abbreviated
          weights,capacity/[1234],'1,234'/[1],2.5/'[1,,2]',1/'[1,000, 2,000]',1    | 2/2/not a list/a comma could
          weights;capacity/[1234];1.234/3,5;9                                      | could be 1234/a comma could
          weights;capacity/[1234];1.234/[2];1,5/[1234];1 234                       | 2/1/2
          weights,capacity/[1],1.23457E+11                                         | 2 noting lost digits
          weights,capacity/'[1,5, 2,5]',9/'1 200, 950',9                           | a comma could/a comma could
          weights;capacity/1.200 950;2.000,50                                      | group digits
          capacity,weights,w2/9,3,5                                                | 2 noting next column
          Weights/id,weights,capacity/a,3 5 8,9                                    | 5
          name,weights/a,3/b,5                                                     | name it 'weight'
          id,weights,capacity/a,[1]                                                | --threshold
          """)
  void anInstanceInEachRow(String text, String outcomes) {
    assertGives(text, outcomes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Item,Weight (kg),Value,Capacity/a,3,1,9/b,5,2,/c,8,3,            | 5
          Capacity:,9/name,weight/a,3/b,5/c,8                             | 5
          weight,capacity/3,/5,/8,/,9                                     | 5 noting only the limit
          name,weight/a,3/b,5/c,8                                         | --threshold
          name,weight,capacity/a,3,9/b,5,9/c,8,9/Total,16,                | 5
          name,weight,capacity/a,3,9/b,5,9/c,8,9/Total,17,                | is not the total
          name,weight,capacity/a,3,9/b,5,9/c,8,9/,16,                     | could be an item or a row of totals
          weight,capacity/3,9/5,9/8,9/16,9                                | 5 noting row of totals
          name,weight/a,3/b,5/capacity,9                                  | could be an item or not
          instance,weight,capacity/a,3,9/a,5,9/a Total,8,/b,1,1/Grand Total,9, | 4/2
          instance,weight,capacity/a,3,9/,5,/b,1,1                        | 4 noting names no instance/2
          instance,weight,capacity/a,3,9/a,,9/a,x,9/b,1,1                 | line 3: weight is empty/2
          weight,capacity/3,9/5,8                                         | a column 'instance'
          id,weight,capacity/a,3,9/a,5,9/b,8,9                            | items or instances
          weight,capacity/3,9/weight,capacity/5,9                         | repeats the header
          weight,quantity,capacity/3,2,9/5,2,9                            | 4 noting quantity
          problem,weight,copies,at_most/sum,3,4,20/sum,5,2,20/sum,8,2,20  | 25
          weight,capacity/'1,234',2000/800,2000                           | could be 1234
          weight,capacity/'1,234',2000/800.5,2000                         | 3
          name,weight,capacity/rice,3,9/dim sum,3,9/tea,8,9                | 5
          name,weight,season,capacity/a,3,x,9/b,5,x,9/c,8,all,9           | 5 noting season
          name,weight,capacity/a,3,9/b,5,9/Total (kg),8,9                 | 4 noting left out
          name,weight,capacity/a,3,9/Max weight,9,9                       | 3 noting taken as an item
          name,weight,capacity/a,3,9/b,5,9/,8,9/c,1,9                     | could be an item or a row of totals
          name,weight,capacity/'a,3,9/b,5,9/c',8,9                        | 2 noting stray quote
          id,weight,capacity/a,3,9/b,5,9/a,8,9                            | items or instances
          filename,weight,capacity/a,3,9/b,5,9.0                          | 4 noting filename=instance
          weight;price;capacity/1.200;3,50;9                              | could be 1200
          capacity,9/weight/3/5/8                                         | 5
          problem,sum/equal_to,8/name,weight/a,3/b,5/c,8                  | 2
          relation,>=/weight,capacity/3,9                                 | 2 noting above the header
          capacity,9/weight/3/''/8                                        | weight is empty
          weight,capacity/1,3,9/2,5,9/3,8,9                               | 5
          weight,weight (lb),capacity/1,2,3                               | two columns
          a,3/name,weight,capacity/b,5,9                                  | 2 noting above the header
          instance,weight,capacity/a,3,9/b,1,000,9                        | has 4 cells
          """)
  void anItemInEachRow(String text, String outcomes) {
    assertGives(text, outcomes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          4,3/4,3                                  | 7
          4  3/4  3                                | 7
          yes,no/4,3/4,3                           | 7
          a,4,3/b,4,3                              | 7
          yes,no/a,4,3/b,4,3                       | 7
          ,0,1/0,4,3/1,4,3                         | 7
          arm,yes,no,Total/a,4,3,7/b,4,3,7/Total,8,6,14 | 7
          arm,0,1,All/0,4,3,7/1,4,3,7/All,8,6,14   | 7
          a,4,3/b,4,3/Total,8,7                    | not the sum
          4,3/4,3/8,6                              | could be counts or totals
          4,3,7/4,3,7                              | could be counts or totals
          arm,0,1/a,4,3/b,4,3                      | 7 noting the first row is taken as labels
          dose,yes,no/1,4,3/2,4,3                  | could be labels or counts
          a,4,3/b,4,                               | cell 3 of line 2
          a,4,x/b,4,3/c,1,1                        | line 1
          4,3/4,-3                                 | not negative
          yes,no,/4,3,7/5,2,7                      | could be counts or totals
          Smoking, by sex/4,3,6/5,2,9              | 6 noting one cell less than the rows
          exposed,yes,no/1,4,3/0,5,2               | could be labels or counts
          sex,2021,2020/m,4,3/f,5,2                | 6 noting the first row is taken as labels
          ,All,yes,no/a,7,4,3/b,7,4,3              | 7
          yes,no,arm/4,3,a/4,3,b                   | 7 noting last column
          ,Var1,Freq/1,a,4/2,b,3                   | only one row or column
          a,b/c,d                                  | no rows of numbers
          """)
  void theCellsOfATable(String text, String outcomes) {
    assertGives(text, outcomes, "--input-format", "table");
  }

  @Test
  void aTableWithoutItsOptionNamesTheOption() {
    assertGives(",yes,no/a,4,3/b,4,3", "--input-format table");
  }

  @Test
  void aLegacyCodePageCostsOnlyItsRows() {
    byte[] file = "id,weights,capacity\ncafé,[1],1\nb,[1],1".getBytes(StandardCharsets.ISO_8859_1);
    assertThat(Cli.withInput(file, "count").column("message"))
        .first()
        .asString()
        .contains("--encoding");
    assertThat(Cli.withInput(file, "count", "--encoding", "windows-1252").column("id"))
        .containsExactly("café", "b");
  }

  @Test
  void limitsAreRefusedByName() {
    assertGives("weights,capacity/" + "1 ".repeat(9 << 20) + ",1/[1],1", "16 MiB/2");
    assertGives(
        "weights,capacity/" + "1,".repeat(InputLimits.FIELDS) + "1/[1],1", "10,000 cells/2");
    assertGives(
        IntStream.rangeClosed(0, InputLimits.INSTANCES_OF_ITEMS)
            .mapToObj(i -> i + ",1")
            .collect(Collectors.joining("/", "instance,weight/", "")),
        "100,000 instances");
    assertGives(
        ("1,".repeat(600_000) + "1/").repeat(2), "1,000,000 cells", "--input-format", "table");
  }
}
