package org.countbound.format.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.countbound.format.csv.CsvShapesTest.assertGives;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.countbound.cli.Cli;
import org.countbound.format.record.InstanceCodec;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Subjects, pairs and groups as people hold them, and the advice that leads there. */
class CasesTest {
  /** Of [[9, 1], [5, 5], [2, 8]], by R's fisher.test. */
  private static final double DOSES = 0.008664089008;

  private static final Pattern OPTION = Pattern.compile("(--rename) ([\\w.]+=\\w+)");
  private static final List<String> TABLE =
      List.of("--input-format", "table", "--set", "problem=fisher");

  private static JsonNode row(String text, List<String> options) {
    List<JsonNode> rows =
        Cli.count(
                text.replace('/', '\n'),
                Stream.concat(options.stream(), Stream.of("--epsilon", "1e-9")).toArray())
            .rows();
    assertThat(rows).hasSize(1);
    return rows.get(0);
  }

  private static void assertValue(JsonNode row, double expected) {
    assertThat(row.get("upper_bound").asDouble())
        .as(row.toString())
        .isCloseTo(expected, Offset.offset(1e-7 * expected));
  }

  /** Asks again with the options that a row's note or message names. */
  private static JsonNode following(String text, List<String> options) {
    // Converting gives the same words, and does not count the wrong reading.
    String said =
        Cli.withInput(
                text.replace('/', '\n').getBytes(UTF_8),
                Stream.concat(Stream.of("convert"), options.stream()).toArray())
            .err();
    List<String> advised = new ArrayList<>(options);
    OPTION
        .matcher(said)
        .results()
        .forEach(option -> advised.addAll(List.of(option.group(1), option.group(2))));
    assertThat(advised).as(said).hasSizeGreaterThan(options.size());
    return row(text, advised);
  }

  private static String subjects(String header, String... lines) {
    int[] counts = {9, 1, 5, 5, 2, 8};
    StringBuilder text = new StringBuilder(header);
    for (int cell = 0, subject = 100; cell < counts.length; cell++) {
      for (int i = 0; i < counts[cell]; i++) {
        text.append('/').append(lines[cell].replace("#", Integer.toString(subject += 7)));
      }
    }
    return text.toString();
  }

  static Stream<String> doubtfulTables() throws IOException {
    return Stream.of(
        subjects("dose,answer", "1,0", "1,1", "2,0", "2,1", "3,0", "3,1"),
        subjects("subject,dose,answer", "s#,1,0", "s#,1,1", "s#,2,0", "s#,2,1", "s#,3,0", "s#,3,1"),
        subjects("id,dose,answer", "#,1,0", "#,1,1", "#,2,0", "#,2,1", "#,3,0", "#,3,1"),
        subjects("dose;answer", "a;n", "a;y", "b;n", "b;y", "c;n", "c;y"),
        subjects("dose\tanswer", "a\t0", "a\t1", "b\t0", "b\t1", "c\t0", "c\t1"),
        "dose,answer,total/1,0,9/1,1,1/2,0,5/2,1,5/3,0,2/3,1,8",
        "dose,answer,n/a,n,9/a,y,1/b,n,5/b,y,5/c,n,2/c,y,8",
        "patients,dose,answer/9,1,0/1,1,1/5,2,0/5,2,1/2,3,0/8,3,1",
        "n,dose,answer/9,a,n/1,a,y/5,b,n/5,b,y/2,c,n/8,c,y",
        subjects(",dose,answer", "#,0,0", "#,0,1", "#,5,0", "#,5,1", "#,10,0", "#,10,1"),
        "dose,0,1/0,9,1/5,5,5/10,2,8",
        Files.readString(Path.of("src/test/resources/frames/typed/r-frequencies.csv")),
        "dose,no,yes/5,9,1/25,5,5/100,2,8",
        "dose,no,yes/1,9,1/2,5,5/3,2,8",
        ",dose,no,yes/0,5,9,1/1,25,5,5/2,100,2,8",
        "dose,0,1/a,9,1/b,5,5/c,2,8",
        "dose,10,20/a,9,1/b,5,5/c,2,8");
  }

  @ParameterizedTest
  @MethodSource("doubtfulTables")
  void theAdviceOnADoubtfulTableLeadsToItsValue(String text) {
    JsonNode row = following(text, TABLE);
    assertValue(row, DOSES);
    assertThat(row.get("note").asText()).isEqualTo("null");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'0' '1'/'5' 9 1/'25' 5 5/'100' 2 8",
        "'no' 'yes'/'5' 9 1/'25' 5 5/'100' 2 8",
        "0,1/a,9,1/b,5,5/c,2,8",
        "Dose by"
            + " answer,,,,/,,answer,,Total/,,no,yes,/dose,a,9,1,10/,b,5,5,10/,c,2,8,10/Total,,16,14,30",
        "row,column,count/a,0,9/a,1,1/b,0,2/b,1,5/c,0,2/c,1,8/b,0,3"
      })
  void anOrdinaryTableIsReadWithoutANote(String text) {
    JsonNode row = row(text, TABLE);
    assertValue(row, DOSES);
    assertThat(row.get("note").asText()).isEqualTo("null");
  }

  @Test
  void aColumnOfFrequenciesIsNotPassedOverInSilence() {
    String text = "row,column,Freq/a,0,9/a,1,1/b,0,5/b,1,5/c,0,2/c,1,8";
    JsonNode first = row(text, List.of("--set", "problem=fisher"));
    assertThat(first.get("note").asText()).startsWith("each line is taken as one subject");
    assertValue(following(text, List.of("--set", "problem=fisher")), DOSES);
    assertValue(
        following(text.replace("Freq", "patients"), List.of("--set", "problem=fisher")), DOSES);
  }

  @Test
  void labelsThatDifferOnlyInTheirSpacesGetANote() {
    assertThat(row("row,column/a b,0/a\u00a0b,1/c,0/c,1", TABLE).get("note").asText())
        .contains("are taken as two rows");
  }

  @Test
  void casesUnderRowNamesAskForAName() {
    String text = subjects("'row' 'column'", "# 1 0", "# 1 1", "# 2 0", "# 2 1", "# 3 0", "# 3 1");
    assertThat(row(text, TABLE).get("message").asText()).endsWith("name every column");
    assertValue(row("subject " + text, TABLE), DOSES);
  }

  @Test
  void noTwoColumnsArePickedAmongThree() {
    String text =
        subjects("site,dose,answer", "u,a,n", "v,a,y", "v,b,n", "u,b,y", "u,c,n", "u,c,y");
    assertThat(row(text, TABLE).get("message").asText())
        .endsWith("--rename NAME=row --rename OTHER=column");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          row,column/a,n/a,y/b,n/b,y                        | 3
          row column/a n/a y/b n/b y                        | 3
          instance,row,column/p,a,n/q,a,n/p,b,y/q,a,y/q,b,y | 2/2
          row,column/a,n/a,y/b,n/b,y/NA,y                   | 3 noting left out 1 line
          row,column/a,n/a,N/b,n/b,N                        | 3 noting 'N' and 'n' are taken as two
          row,column,count/a,n,1/b,y,1/Sum,n,0              | 2 noting could be totals
          row,column,count/a,n,1.5/b,y,1                    | line 2: count is '1.5'
          row,column,count/a,n,/b,y,1                       | line 2: count is ''
          row,column,Row/a,n,b                              | two columns are named
          """)
  void casesGiveTheMarginsOfATable(String text, String outcomes) {
    assertGives(text, outcomes);
  }

  @Test
  void aOneSidedTestNamesItsCell() {
    JsonNode row =
        row(
            "row,column,count/10,y,0/10,n,3/9,y,3/9,n,0",
            List.of("--set", "problem=fisher", "--set", "alternative=less"));
    assertValue(row, 0.05);
    assertThat(row.get("tags").toString())
        .contains("\"first_row\":\"9\"", "\"first_column\":\"n\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rank-sum    | x_group=p           | group,value/p,1/p,2/p,3/d,4/d,5/d,6                | 0.05
          rank-sum    | y_group=d           | group,value/p,1/p,2/p,3/d,4/d,5/d,6                | 0.05
          rank-sum    | x_group=d           | group,value/p,1/p,2/p,3/d,4/d,5/d,6                | 1
          rank-sum    | x_group=d           | x_group,p/group,value/p,1/p,2/p,3/d,4/d,5/d,6      | 0.05
          rank-sum    | x_group=d           | group,value,x_group/p,1,p/d,4,p                    | 0.5
          rank-sum    | x_group=f y_group=e | group,value/a,x/b,1/c,1/d,1/e,9/f,3/g,NA           | 0.5
          rank-sum    | x_group=a           | group,value/a,1/b,2/c,3                            | --set y_group=NAME
          rank-sum    | x_group=z           | group,value/a,1/b,2                                | there is no group 'z'
          rank-sum    | x_group=a y_group=a | group,value/a,1/b,2                                | are both 'a'
          rank-sum    | k=                  | group,value,x_group/a,1,/b,2,b                     | name it in every row
          rank-sum    | x_group=a           | x,y/1,2                                            | 0.5 noting ignores x_group
          rank-sum    | k=                  | x,y/-Inf,3/2,Inf/1,inf                             | 0.05
          permutation | k=                  | x,y/1,3/2,Inf                                      | is 'Inf', not a number
          signed-rank | k=                  | pair,group,value/p,a,1/q,a,7/q,b,9/p,b,2           | 0.25
          sign-flip   | x_group=b           | pair,group,value/p,a,1/q,a,7/q,b,9/p,b,2           | 1
          signed-rank | k=                  | pair,group,value/p,a,1/q,a,7/q,b,9/p,b,2/r,b,0     | 0.25 noting 1 value without a partner
          signed-rank | k=                  | subject,group,value/p,a,1/q,a,7/q,b,9/p,b,2        | 0.25 noting --rename subject=pair
          signed-rank | k=                  | pair,group,value/p,a,1/p,a,7/p,b,2                 | a second value
          signed-rank | k=                  | id,group,value/1,a,1/2,b,7                         | there is no pair
          signed-rank | k=                  | group,value/a,1/b,7                                | --rename subject=pair
          signed-rank | k=                  | x,y/1,2/2,4/3,7/6,13                               | 0.0625 noting a row of totals
          """)
  void groupsAndPairs(String test, String settings, String text, String outcome) {
    assertGives(
        text,
        outcome,
        Stream.concat(
                Stream.of("problem=" + test, "alternative=less"), Stream.of(settings.split(" ")))
            .filter(setting -> !setting.endsWith("="))
            .flatMap(setting -> Stream.of("--set", setting))
            .toArray());
  }

  @Test
  void infiniteValuesTieWithEachOther() {
    String record = "{'problem': 'rank-sum', 'x': [1, 5, %s], 'y': [-%<s, %<s, %<s, 2]}";
    assertThat(row(record.formatted("Infinity"), List.of()).get("estimate"))
        .isEqualTo(row(record.formatted("99"), List.of()).get("estimate"));
  }

  @Test
  void notesThatChangeTheAnswerComeFirst() {
    String text = "group,value,a,b,c,d,e,f/p,1,1,1,1,1,1,1/p,NA,2,2,2,2,2,2/q,3,3,3,3,3,3,3";
    assertThat(row(text, List.of("--set", "problem=rank-sum")).get("note").asText())
        .startsWith("left out 1 missing value")
        .endsWith("and more");
  }

  @Test
  void labelsAreNoCells() {
    String table =
        IntStream.range(0, 350_000).mapToObj(i -> "r" + i + ",2,0\n").collect(Collectors.joining());
    Cli cli = Cli.withInput(table.getBytes(UTF_8), "convert", "--input-format", "table");
    assertThat(cli.err()).isEmpty();
    assertThat(cli.out().contains("[700000, 0]")).isTrue();
  }

  @Test
  void rowsReadTheSameHoweverTheyAreHeld() {
    for (int items : new int[] {3, 120, 4000}) {
      String rows =
          IntStream.range(0, 2 * items)
              .mapToObj(i -> "ab".charAt(i % 2) + "," + (i / 2 + 1) + ",9\n")
              .collect(Collectors.joining("", "instance,weight,capacity\n", ""));
      assertThat(Cli.count(rows).column("instance_hash"))
          .hasSize(2)
          .containsOnly(
              InstanceCodec.hash(
                  Knapsack.of(
                      Numbers.of(LongStream.rangeClosed(1, items).toArray()), BigDecimal.TEN)));
    }
  }
}
