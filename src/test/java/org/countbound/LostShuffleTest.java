package org.countbound;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A user repartitions results, and the shuffle's files are lost when half of them have been read.
 * {@code ClusterIT} also submits this, to check it on each version of Spark.
 */
public class LostShuffleTest {
  private static final int ROWS = 200;
  private static final String ONCE = "each row once";
  private static final String ABORTED = "aborted";
  private static final String INSTANCES =
      "(select id, array(3, 5, 8) weights, id capacity from range(0, " + ROWS + ", 1, 2))";

  /** Takes a scratch folder, and prints the outcomes. */
  public static void main(String[] args) throws IOException {
    outcomes(Path.of(args[0])).forEach(System.out::println);
  }

  public static void assertNoRowIsLost(List<String> outcomes) {
    assertThat(outcomes).hasSize(8).isSubsetOf(ONCE, ABORTED);
  }

  @Test
  void eachRowComesOnceOrTheQueryFails(@TempDir Path temp) throws IOException {
    assertNoRowIsLost(outcomes(temp));
  }

  private static List<String> outcomes(Path scratch) throws IOException {
    List<Function<SparkSession, Dataset<Row>>> calls =
        List.of(
            session -> Countbound.count(session.sql(INSTANCES)),
            session -> session.sql("select inline(countbound.grid(struct(*))) from " + INSTANCES),
            session ->
                session.sql(
                    "select r.* from (select countbound.bounds(struct(*)) r from %s distribute by id)"
                        .formatted(INSTANCES)),
            session -> {
              Countbound.register(session);
              // Long tags push earlier results out of the executor's memory of them.
              return session.sql(
                  "select r.id, r.elapsed_ms from (select countbound(struct(*, repeat('x', 100000)"
                      + " long)) r from "
                      + INSTANCES
                      + ")");
            });
    List<String> outcomes = new ArrayList<>();
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.catalog.countbound", CountboundCatalog.class.getName())
            .getOrCreate()) {
      for (boolean checksums : new boolean[] {false, true}) {
        for (Function<SparkSession, Dataset<Row>> call : calls) {
          SparkSession session = spark.newSession();
          for (String key : List.of("enabled", "enableFullRetryOnMismatch")) {
            session.conf().set("spark.sql.shuffle.orderIndependentChecksum." + key, checksums);
          }
          outcomes.add(outcome(call.apply(session), Files.createTempFile(scratch, "loss", "")));
        }
      }
    }
    return outcomes;
  }

  private static String outcome(Dataset<Row> results, Path dueLoss) {
    File due = dueLoss.toFile();
    MapFunction<Row, String> idAfterALoss =
        row -> {
          if (TaskContext.getPartitionId() == 1 && due.delete()) {
            deleteShuffleFiles();
          }
          return row.getAs("id");
        };
    String outcome;
    try {
      List<String> ids =
          results.repartition(4).map(idAfterALoss, Encoders.STRING()).collectAsList();
      int distinct = Set.copyOf(ids).size();
      outcome = ids.size() == ROWS && distinct == ROWS ? ONCE : distinct + " of " + ids.size();
    } catch (Exception failure) {
      outcome = failure.toString().contains("indeterminate") ? ABORTED : failure.toString();
    }
    return due.exists() ? "nothing was lost" : outcome;
  }

  private static void deleteShuffleFiles() throws IOException {
    for (File folder : SparkEnv.get().blockManager().diskBlockManager().localDirs()) {
      try (Stream<Path> files = Files.walk(folder.toPath())) {
        for (Path file : files.filter(path -> path.toString().endsWith(".index")).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
