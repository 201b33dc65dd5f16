package org.countbound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.countbound.engine.Fraction;
import org.countbound.engine.SampleReference;
import org.countbound.engine.SumReference;
import org.countbound.engine.fisher.FisherReference;
import org.countbound.engine.tables.TableReference;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Records;
import org.countbound.problem.Contingency;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Instance;
import org.countbound.problem.Problem;
import org.countbound.problem.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each recipe in the docs, and holds its printed output against the result and brute force.
 */
class RecipesTest {
  private static final Pattern RECIPE =
      Pattern.compile(
          "echo '([^']*)' \\|\\s+jobs/countbound count(.*) --output-format table\\n"
              + "```\\n"
              + "\\n"
              + "```text\\n"
              + "([^`]*)```\\n"
              + "(\\n"
              + "[^#].*)?");

  @TempDir private Path temp;

  @Test
  void everyRecipeGivesItsAnswer() throws IOException {
    List<MatchResult> recipes =
        RECIPE.matcher(Files.readString(Path.of("docs/recipes.md"))).results().toList();
    assertThat(recipes).hasSize(12);
    for (MatchResult recipe : recipes) {
      assertThat(run("count" + recipe.group(2) + " --output-format table", recipe).out())
          .isEqualTo(recipe.group(3));
      List<JsonNode> rows = run("count" + recipe.group(2), recipe).rows();
      String read =
          run(
                  "convert" + recipe.group(2).replaceAll(" --(epsilon|tail-probability) \\S+", ""),
                  recipe)
              .out();
      List<InputRecord> records =
          Records.read(
              Files.writeString(temp.resolve("recipe.json"), read.replace("\"unbounded\"", "100"))
                  .toString());
      for (int i = 0; i < rows.size(); i++) {
        JsonNode row = rows.get(i);
        assertThat(row.hasNonNull("note")).isEqualTo(recipe.group().contains("`note`"));
        truth(records.get(i).instance(), row)
            .assertWithin(
                new BigDecimal(row.get("lower_bound").asText()),
                new BigDecimal(row.get("upper_bound").asText()),
                row.get("id").asText());
      }
    }
  }

  private static Cli run(String command, MatchResult recipe) {
    return Cli.withInput(recipe.group(1).getBytes(UTF_8), (Object[]) command.split(" "))
        .assertDone();
  }

  private static Fraction truth(Instance instance, JsonNode row) {
    if (instance instanceof Contingency table) {
      return new Fraction(TableReference.count(table), BigInteger.ONE);
    }
    if (instance instanceof ExactTest test) {

      return test.problem() == Problem.FISHER
          ? FisherReference.twoSided(test)
          : SampleReference.value(test);
    }
    Sum sum = (Sum) instance;
    SumReference.Fraction value =
        SumReference.value(
            row.hasNonNull("tail_probability")
                ? sum.withThreshold(new BigDecimal(row.get("threshold").asText()))
                : sum);
    return value.whole();
  }
}
