package org.countbound.format.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each refusal's advice is followed here, to the count of the subsets of 3, 5 and 8 within 9. */
class AdviceTest {
  private static String messageOf(String text) {
    List<String> messages = Cli.count(text).column("message");
    assertThat(messages).hasSize(1);
    return messages.get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'note': 'x', 'year': 2020, 'weights': [3, 5, 8], 'cap': 9}",
        "{'weights': [3, 5, 8], 'capacty': 9}",
        "{'weights': [3, 5, 8], 'seed': 3, 'max_weight': 9}",
        "{'values': [1, 1, 1], 'sizes': [3, 5, 8], 'capacity': 9}",
        "{'items': [3, 5, 8], 'capacity': 9}",
        "{'items': [{'value': 1, 'size': 3}, {'value': 1, 'size': 5}, {'size': 8}], 'capacity': 9}",
        "{'items': {'value': [1, 1, 1], 'size': [3, 5, 8]}, 'capacity': 9}",
        "{'name': 'x', 'masses': [3, 5, 8], 'capacity': 9}",
        "{'problem': 'sum', 'weights': [3, 5, 8], 'name': 'x', 'budget': 9}"
      })
  void aMissingFieldNamesTheKeyToRename(String record) {
    String rename = messageOf(record).replaceFirst(".*--rename (\\w+=\\w+).*", "$1");
    assertThat(Cli.count(record, "--rename", rename).column("estimate")).containsExactly("5");
  }

  @ParameterizedTest
  @CsvSource({"<=, 5", ">=, 3", "=, 0"})
  void aConstraintKeepsItsSense(String sense, String count) {
    String message =
        messageOf("* #variable= 3 #constraint= 1\n+3 x1 +5 x2 +8 x3 " + sense + " 9 ;");
    String example = message.replaceFirst(".*(\\{.*}).*", "$1");
    Matcher other = Pattern.compile("(\\w+) for " + sense + "(?: |$)").matcher(message);
    String record =
        sense.equals("<=") || !other.find() ? example : example.replace("at_most", other.group(1));
    assertThat(Cli.count(record).column("estimate")).containsExactly(count);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "77 3 9 3 20 5 40 8 50 | id n capacity (weight profit)",
        "# items/3/# rows/1/# columns/1/# weights/3/5/8/# limit/9 | n a b (weight) capacity"
      })
  void numbersWithoutALimitAskForALayoutFirst(String lines, String layout) {
    String text = lines.replace('/', '\n');
    assertThat(messageOf(text)).matches("[^-]*--layout.*");
    assertThat(Cli.count(text, "--layout", layout).column("estimate")).containsExactly("5");
  }

  @Test
  void aLateHeaderIsFound() {
    Cli cli = Cli.count("remark;text\n".repeat(60) + "name;weight;capacity\na;3;9\nb;5;9\nc;8;9\n");
    assertThat(cli.column("estimate")).containsExactly("5");
    assertThat(cli.column("note")).containsExactly("null");
  }

  @Test
  void aLimitOnProfitsIsNotPassedOverInSilence() {
    for (String text :
        List.of(
            "{'weights': [3, 5, 8], 'profits': [1, 2, 3], 'capacity': 9, 'min_profit': 2}",
            "weight,profit,capacity,min_profit\n3,1,9,2\n5,2,9,2\n8,3,9,2")) {
      assertThat(Cli.count(text).column("note")).containsExactly("the count ignores 'min_profit'");
    }
  }

  @Test
  void aFolderThatARecordContradictsGetsANote(@TempDir Path temp) throws IOException {
    Files.writeString(
        Files.createDirectory(temp.resolve("capacity=3")).resolve("a.json"),
        "{'weights': [3, 5, 8], 'capacity': 9}{'weights': [3], 'capacity': 3.0}{'weights': [3]}"
            .replace('\'', '"'));
    Cli cli = Cli.run("count", temp);
    assertThat(cli.column("estimate")).containsExactly("5", "2", "2");
    assertThat(cli.column("note"))
        .containsExactly(
            "the record's own capacity, '9', is taken over that of its folder, '3'",
            "null",
            "null");
  }

  @Test
  void onlyTheLeadingRowsOfItemsShareARow() {
    String item = "{'weight': 3, 'capacity': 9}\n";
    assertThat(
            Cli.count(item + item + "{'weights': [3, 5, 8], 'capacity': 9}\n" + item + item)
                .column("source"))
        .containsExactly("-:1", "-:2", "-:3", "-:4", "-:5");
    assertThat(
            Cli.count(item.repeat(4) + "{'weights': [3], 'capacity': 9}").column("message").get(1))
        .contains("3 more records");
    String tagged = "{'weight': 3, 'tags': {'a': 'b'}}\n";
    assertThat(Cli.count(tagged + item + "{'capacity': 9}\n" + item + item).column("source"))
        .containsExactly("-:1", "-:3");
  }

  @Test
  void noKeyIsPickedAmongSeveralThatFit() {
    assertThat(messageOf("{'weights': [3, 5, 8], 'seed': 3, 'room': 9}"))
        .endsWith("--rename NAME=capacity");
    assertThat(messageOf("{'weights': [3, 5, 8], 'limits': {'capacity': 9}}"))
        .doesNotContain("--rename");
  }
}
