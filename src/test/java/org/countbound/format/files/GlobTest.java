package org.countbound.format.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
  @TempDir private Path temp;

  @BeforeEach
  void writeFiles() throws IOException {
    for (String name :
        List.of(
            "a.json",
            "b.json",
            ".hidden.json",
            "log-12:30.txt",
            "d/c.json",
            "d/e/f/g.json",
            "d/.old/h.json",
            "run[1]/i.json",
            "run1/j.json",
            "max_copies=3/k.json")) {
      Files.createDirectories(temp.resolve(name).getParent());
      Files.writeString(
          temp.resolve(name),
          "{\"id\": \"%s\", \"weights\": [1], \"capacity\": 1}".formatted(name));
    }
    Files.createSymbolicLink(temp.resolve("d/e/loop"), temp.resolve("d"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          *.json              | a.json b.json
          [!a].js?n           | b.json
          .*.json             | .hidden.json
          [lm]*/              | max_copies=3/k.json
          {run1,a.json}/      | run1/j.json
          log-*               | log-12:30.txt
          d/**/*.json         | d/c.json d/e/f/g.json
          **/g.json           | d/e/f/g.json
          d/**                | d/c.json d/e/f/g.json
          d/.*/*              | d/.old/h.json
          run[1]/*.json       | run[1]/i.json
          run[0-9]/*.json     | run1/j.json
          run\\[1\\]/*.json   | run[1]/i.json
          {b,d/{c,e/f/g}}.json | b.json d/c.json d/e/f/g.json
          """)
  void aPatternNamesItsFiles(String pattern, String ids) {
    assertThat(Cli.run("count", temp + "/" + pattern).assertDone().column("id"))
        .containsExactly(ids.split(" "));
  }

  @Test
  void whatIsNotReadIsNamed() {
    assertThat(Cli.run("count", temp + "/{a,missing}.json").assertDone().err())
        .contains("missing.json (matches no file)");
    assertThat(Cli.run("count", temp + "/d/**/*.json").err()).contains("skipped", "d/.old");
    assertThat(Cli.run("count", temp + "/*.json").err()).contains("skipped", ".hidden.json");
    Cli.run("count", temp + "/run1/*/").assertRefused("matches no file");
    Cli.run("count", temp + "/*.csv").assertRefused("matches no file");
  }

  @Test
  void aFolderGivesAFieldTheNoteThatARecordWould() {
    assertThat(Cli.run("count", temp + "/max*/*").column("note"))
        .containsExactly("the count ignores 'max_copies'");
  }
}
