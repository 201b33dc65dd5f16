package org.countbound.format.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.countbound.cli.Cli;
import org.countbound.cli.Duck;
import org.countbound.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large files in a JVM of their own, with little heap. */
class SmallHeapTest {
  @TempDir Path temp;

  private Cli convert(int mebibytes, Object... arguments) throws IOException, InterruptedException {
    Stream<Object> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Xmx" + mebibytes + "m",
            "-XX:TieredStopAtLevel=1",
            "--class-path=" + System.getProperty("java.class.path"),
            Main.class.getName(),
            "convert");
    Path printed = temp.resolve("printed");
    Process child =
        new ProcessBuilder(Stream.concat(java, Stream.of(arguments)).map(Object::toString).toList())
            .redirectOutput(printed.toFile())
            .start();
    String said = new String(child.getErrorStream().readAllBytes(), UTF_8);
    return new Cli(child.waitFor(), Files.readString(printed), said);
  }

  /** A quarter of 100,000 genes, in a quarter of 256 MiB. */
  @Test
  void everyTestOfAWideSheetIsReadAndSoIsTheNextFile() throws IOException, InterruptedException {
    int genes = 25_000;
    Path wide = temp.resolve("wide.csv");
    try (Writer out = Files.newBufferedWriter(wide)) {
      out.write("instance,group,value,a,b,c,d,e,f,g,h,i,j\n");
      for (int row = 0; row < 6 * genes; row++) {
        out.write(
            "g" + row / 6 + "," + row % 2 + "," + row + ("," + row / 6 % 1000).repeat(10) + "\n");
      }
    }
    Path next = Files.writeString(temp.resolve("next.csv"), "x,y\n1,2\n");
    Cli cli = convert(64, wide, next, "--set", "problem=rank-sum").assertDone();
    assertThat(cli.column("id")).hasSize(genes + 1).endsWith(next.toString());
  }

  @Test
  void aRowGroupBeyondTheHeapIsNamed() throws IOException, InterruptedException, SQLException {
    Path file = temp.resolve("large.parquet");
    Duck.query(
        "copy (select [3, 5, 8] as weights, 9 as capacity, repeat('x', 10000) || i as remark"
            + " from range(8000) t(i)) to %s (compression uncompressed)",
        file);
    convert(48, file).assertRefused(file + " has a row group of 76 MiB", "smaller row groups");
  }
}
