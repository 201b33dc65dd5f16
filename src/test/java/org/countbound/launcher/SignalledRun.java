package org.countbound.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.countbound.cli.Cli;
import org.countbound.format.CountText;

/** A run that gets a signal while its tasks hold finished rows, wherever those tasks are. */
final class SignalledRun {
  private static final int ROWS = 8 * 201;

  /** Starts a command of Countbound. */
  @FunctionalInterface
  interface Starter {
    Child start(Object... arguments) throws IOException;
  }

  private SignalledRun() {}

  static void assertSavesItsRows(Path temp, Starter countbound)
      throws IOException, InterruptedException {
    Path out = temp.resolve("out");
    List<Object> grid = List.of(Child.corpus(temp, 8), "--threshold-fraction", "0.1:0.3:0.001");
    Function<List<Object>, Object[]> run =
        more ->
            Stream.of(List.of("run", "--output", out, "--output-format", "json"), grid, more)
                .flatMap(List::stream)
                .toArray();
    String said;
    // Every task would run to the end of its slice, so rows are reported long before a part.
    try (Child job = countbound.start(run.apply(List.of("--repeat", 2000)))) {
      job.await(() -> job.log().matches("(?s)(?:.*\n)?[1-9][\\d,]* of 1,608 rows.*"));
      assertThat(Cli.parts(out)).isEmpty();
      job.signal();
      said = job.finish().err();
    }
    int saved = Cli.rowsIn(out).size();
    assertThat(saved).as(said).isPositive();
    assertThat(said)
        .contains("interrupted; saved " + CountText.grouped(saved) + " of 1,608 rows", "--resume")
        .doesNotContain("memory", "Exception");
    assertThat(out.toFile().list()).allMatch(name -> name.matches("part-.*|_summary.json"));

    countbound.start(run.apply(List.of("--resume"))).finish().assertDone();
    List<JsonNode> rows = Cli.rowsIn(out);
    assertThat(Cli.column(rows, "status")).hasSize(ROWS).containsOnly("ok");
    assertThat(Cli.comparable(rows)).doesNotHaveDuplicates();
    assertThat(Cli.summary(out).get("rows_reused").asInt()).isEqualTo(saved);
  }
}
