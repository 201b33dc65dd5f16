package org.countbound.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.countbound.cli.Cli;
import org.countbound.format.UserError;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A full disk or heap gives one message and exit code 2, and a run can then be resumed. */
public class FullMachineTest {
  private static final String CODEC = "spark.io.compression.codec";

  @TempDir private Path temp;

  @AfterEach
  void forgetTheCodec() {
    System.clearProperty(CODEC);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullLocalFolderIsNamed() throws IOException {
    Path input = Files.writeString(temp.resolve("in"), "{\"weights\": [1], \"capacity\": 1}");
    Object[] run = {"run", input, "--output", temp.resolve("out"), "--resume"};
    System.setProperty(CODEC, FailingCodec.FullDisk.class.getName());
    assertStopped(
        Cli.run(run),
        "working files in " + System.getProperty("java.io.tmpdir"),
        "spark.local.dir");
    forgetTheCodec();
    assertThat(Cli.run(run).assertDone().err()).contains("1 row (1 ok)");
  }

  /** Asserts exit code 2, and one line besides those of progress. */
  public static void assertStopped(Cli run, String... words) {
    assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
    assertThat(
            run.err()
                .lines()
                .filter(line -> !line.matches(".*( of \\d+ (part|row)|class archive).*")))
        .singleElement()
        .asString()
        .contains(words)
        .contains("--resume");
  }

  @Test
  void aFullOutputIsNotTakenForSparksOwnFolder() {
    Exception full = new UserError("cannot write to out", new IOException("Disk quota exceeded"));
    assertThat(JobFailure.explain(new SparkException("aborted", full), new SparkConf()))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll("cannot write to out", "make room", "--resume")
        .hasMessageNotContaining("spark.local.dir");
  }

  @Test
  void aLocalFolderThatIsFullFromTheStartIsNamed() {
    SparkConf conf = new SparkConf().set("spark.local.dir", "/scratch");
    assertThat(JobFailure.atStart(new IOException("No space left on device"), conf))
        .hasMessageContaining("working files in /scratch");
  }

  @Test
  void aFullDiskIsKnownInAnyLanguage() {
    IOException full = new IOException("Aucun espace disponible");
    full.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("java.io.FileOutputStream", "writeBytes", "", -2)
        });
    assertThat(JobFailure.explain(new SparkException("aborted", full), new SparkConf()))
        .hasMessageContainingAll("working files", "Aucun espace disponible");
  }

  @Test
  void anExecutorThatDiedOfItsHeapIsExplainedAndABugIsNot() {
    String lost = "ExecutorLostFailure (executor 1 exited) Reason: Command exited with code 52";
    assertThat(JobFailure.explain(new SparkException(lost), new SparkConf()))
        .hasMessageContaining("--executor-memory");
    assertThat(
            JobFailure.explain(
                new SparkException("aborted", new NullPointerException()), new SparkConf()))
        .isNotInstanceOf(UserError.class);
  }

  @Test
  void countNamesItsOwnRemedy() {
    InputStream filling =
        new InputStream() {
          @Override
          public int read() {
            throw new OutOfMemoryError("Java heap space");
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return read();
          }
        };
    Cli.withInput(filling, "count").assertRefused("out of memory", "JAVA_OPTS");
  }
}
