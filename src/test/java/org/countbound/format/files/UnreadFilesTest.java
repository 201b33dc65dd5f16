package org.countbound.format.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.countbound.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is found but not read does not pass for success. */
@EnabledOnOs(OS.LINUX)
class UnreadFilesTest {
  @TempDir private Path temp;

  /** Only a URI can give Java the bytes of a name. */
  private void write(String escapedName) throws IOException {
    Path file = Path.of(URI.create(temp.toUri() + "in/" + escapedName));
    Files.createDirectories(file.getParent());
    Files.writeString(file, "{\"weights\": [1], \"capacity\": 1}");
  }

  @BeforeEach
  void writeReadableFiles() throws IOException {
    write("a.json");
    write("d/a.json");
  }

  @ParameterizedTest
  @CsvSource({
    "caf%E9.json, ''",
    "caf%E9.json, *.json",
    "caf%E9.json, caf\uFFFD.json",
    "caf%E9/a.json, ''",
    "caf%E9/a.json, */a.json",
    "caf%E9/a.json, **/*.json"
  })
  void aNameInLatinOneIsRefusedWithTheReason(String name, String input) throws IOException {
    write(name);
    Cli.run("count", temp + "/in/" + input).assertRefused("caf", "encoding", "rename it");
  }

  @Test
  void runRefusesItToo() throws IOException {
    write("caf%E9.json");
    Cli.run("run", temp + "/in", "--output", temp + "/out").assertRefused("caf", "rename it");
  }

  @Test
  void itDoesNotMatterWhereThePatternPassesItBy() throws IOException {
    write("caf%E9.txt");
    assertThat(Cli.run("count", temp + "/in/**/*.json").assertDone().rows()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"count", "convert"})
  void strictFailsOnABrokenLinkOrAnUnfinishedCopy(String command) throws IOException {
    Cli.run(command, temp + "/in", "--strict").assertDone();
    Path link = Files.createSymbolicLink(temp.resolve("in/b.json"), temp.resolve("nowhere"));
    assertThat(Cli.run(command, temp + "/in", "--strict").exitCode()).isEqualTo(3);
    Files.delete(link);
    write("c.json.crdownload");
    assertThat(Cli.run(command, temp + "/in", "--strict").exitCode()).isEqualTo(3);
  }
}
