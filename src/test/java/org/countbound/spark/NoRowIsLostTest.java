package org.countbound.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.TaskContext;
import org.assertj.core.api.Assertions;
import org.countbound.cli.Cli;
import org.countbound.format.UserError;
import org.countbound.format.input.ReadOptions;
import org.countbound.format.plain.Layout;
import org.countbound.format.record.Overrides;
import org.countbound.spark.output.OutputFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** After any failure and a resume, each row is there once, as an undisturbed run gives it. */
class NoRowIsLostTest extends LocalSpark {
  private Path corpus(String name, int records) throws IOException {
    return write(
        name,
        IntStream.range(0, records)
            .mapToObj(
                i -> "{'id': '" + name + i + "', 'weights': [3, 5, 8], 'capacity': " + i + "}\n")
            .collect(Collectors.joining()));
  }

  private Run onFailingDisk(Path input) {
    return new Run(input).with(run -> run.output = "failing:" + out());
  }

  private static void failWhen(Predicate<String> change) {
    FailingFileSystem.FAILS.set(change);
  }

  private static boolean isTaskOutput(String change) {
    return TaskContext.get() != null && change.startsWith("close");
  }

  @Test
  void retriedTasksAddNoRowAndNoCount() throws IOException {
    Path input = corpus("in", 40);
    AtomicInteger failures = new AtomicInteger();
    failWhen(
        change ->
            isTaskOutput(change)
                && TaskContext.get().attemptNumber() == 0
                && failures.incrementAndGet() > 0);
    onFailingDisk(input).go();
    assertThat(failures).hasValueGreaterThan(1);
    assertSameAsCount(input);
    assertThat(out().resolve("_temporary")).doesNotExist();
  }

  @Test
  void aFullDiskIsNamedAndWhatWasCommittedIsReused() throws IOException {
    Path input = corpus("in", 40);
    failWhen(change -> isTaskOutput(change) && TaskContext.get().partitionId() >= 5);
    assertThatThrownBy(onFailingDisk(input)::go)
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll("cannot write", "No space left");
    assertThat(Cli.summary(out()).get("finished").asBoolean()).isFalse();
    assertThat(out().resolve("_SUCCESS")).doesNotExist();
    int committed = Cli.rowsIn(out()).size();
    heal();
    assertThat(onFailingDisk(input).resume().reused()).isEqualTo(committed).isBetween(1L, 39L);
    assertSameAsCount(input);
  }

  @ParameterizedTest
  @EnumSource(OutputFormat.class)
  @EnabledOnOs(OS.LINUX)
  void aFullOutputIsNamedInEveryFormat(OutputFormat format) throws IOException {
    Run run = onFailingDisk(corpus("in", 4)).with(own -> own.format = format);
    FailingFileSystem.FULL.set(name -> TaskContext.get() != null);
    assertThatThrownBy(run::go)
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll("the output folder", out().toString(), "--resume")
        .hasMessageNotContaining("Exception");
    heal();
    assertThat(run.resume().tally().rows()).isEqualTo(4);
  }

  @Test
  void aFailedOverwriteLeavesTheOldResultsWhole() throws IOException {
    Path old = corpus("old", 5);
    new Run(old).go();
    failWhen(change -> isTaskOutput(change) && TaskContext.get().partitionId() == 7);
    assertThatThrownBy(onFailingDisk(corpus("new", 20))::overwrite).isInstanceOf(UserError.class);
    assertSameAsCount(old);
    assertThat(out().resolve("_SUCCESS")).exists();
    heal();
    assertThatThrownBy(new Run(old)::resume).hasMessageContaining("unfinished --overwrite");
    assertSameAsCount(old);
  }

  /** From some change on, nothing reaches the disk, which is what a killed driver leaves. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theDriverMayDieBeforeAnyChangeToTheFolder(boolean overwriting) throws IOException {
    Path old = corpus("old", 2);
    Path input = corpus("in", 2);
    int survived = 0;
    for (boolean died = true; died; survived++) {
      FileUtil.fullyDelete(out().toFile());
      if (overwriting) {
        onFailingDisk(old).go();
      }
      AtomicInteger left = new AtomicInteger(survived);
      failWhen(
          change ->
              TaskContext.get() == null
                  && !change.contains("_lock")
                  && !change.endsWith(".tmp")
                  && left.decrementAndGet() < 0);
      died = Assertions.catchThrowable(onFailingDisk(input)::overwrite) != null;
      heal();
      if (Files.exists(out().resolve("_SUCCESS"))) {
        assertThat(byId("id").keySet())
            .as("marked finished after %d changes", survived)
            .isIn(Set.of("old0", "old1"), Set.of("in0", "in1"));
      }
      // An overwrite that died before it recorded anything never began, so the old rows are
      // resumed.
      boolean begun =
          !overwriting
              || Files.exists(out().resolve("_journal.json"))
              || Files.exists(out().resolve("_next/_summary.json"))
              || byId("id").containsKey("in0");
      onFailingDisk(input).resume();
      assertSameAsCount(begun ? new Object[] {input} : new Object[] {old, input});
      assertThat(out().toFile().list((folder, name) -> !name.startsWith("part-")))
          .containsExactlyInAnyOrder("_SUCCESS", "_summary.json");
    }
    assertThat(survived).isGreaterThan(10);
  }

  @Test
  void anOldPartThatCannotBeDeletedStopsTheOverwrite() throws IOException {
    new Run(corpus("old", 2)).go();
    Path input = corpus("in", 2);
    FailingFileSystem.KEEPS.set(name -> name.startsWith("part-"));
    assertThatThrownBy(onFailingDisk(input)::overwrite).hasMessageContaining("cannot delete");
    assertThat(out().resolve("_SUCCESS")).doesNotExist();
    heal();
    onFailingDisk(input).resume();
    assertSameAsCount(input);
  }

  @Test
  void tasksThatRunOutOfTimeHandTheRestOnAndSmallPartsAreMerged() throws IOException {
    Path input = corpus("in", 130);
    List<Long> reported = new ArrayList<>();
    onFailingDisk(input)
        .with(
            run -> {
              run.slice = Duration.ZERO;
              run.progress = (done, total, share) -> reported.add(done);
            })
        .go();
    assertSameAsCount(input);
    assertThat(reported).isSorted().endsWith(130L);
    assertThat(Cli.parts(out())).hasSize(2);
  }

  @Test
  void aJournalWhoseDraftIsGoneDeletesNothing() throws IOException {
    Path input = corpus("in", 1);
    new Run(input).go();
    Path journal =
        write(
            "out/_journal.json",
            "{'program': 'countbound', 'move': {'_temporary/a.tmp': 'part-1.json'}, 'delete': ['"
                + Cli.parts(out()).get(0).getFileName()
                + "']}");
    assertThatThrownBy(new Run(input)::resume).hasMessageContaining("a.tmp is missing");
    Files.delete(journal);
    assertThat(new Run(input).resume().reused()).isOne();
  }

  @Test
  void aResumeUnderAnotherLayoutKeepsNoMisreadRow() throws IOException {
    Path input = write("in.txt", "2 9\n1 1\n3 3\n");
    new Run(input).go();
    for (String layout :
        List.of(
            "n capacity (weight)",
            "capacity (weight)",
            "n (weight) capacity",
            "n capacity (weight profit)")) {
      new Run(input)
          .with(
              run ->
                  run.reading = new ReadOptions(null, null, Layout.parse(layout), Overrides.NONE))
          .resume();
      assertSameAsCount(input, "--layout", layout);
    }
  }

  @Test
  void theSameOverwriteContinuesAndKeepsNoOtherRow() throws IOException {
    new Run(corpus("old", 5)).go();
    Path input = corpus("in", 40);
    failWhen(change -> isTaskOutput(change) && TaskContext.get().partitionId() == 7);
    assertThatThrownBy(onFailingDisk(input)::overwrite).isInstanceOf(UserError.class);
    heal();
    assertThat(onFailingDisk(corpus("in", 20)).overwrite().reused()).isBetween(1L, 20L);
    assertSameAsCount(input);

    failWhen(change -> isTaskOutput(change) && TaskContext.get().partitionId() == 7);
    assertThatThrownBy(onFailingDisk(input)::overwrite).isInstanceOf(UserError.class);
    heal();
    assertThat(
            onFailingDisk(input)
                .with(run -> run.timeout = Duration.ofSeconds(9))
                .overwrite()
                .reused())
        .isZero();
    assertSameAsCount(input);
  }

  @Test
  void anOverwriteMergesItsSmallPartsAndNoticesALostOne() throws IOException {
    Path old = corpus("old", 5);
    new Run(old).go();
    Path input = corpus("in", 130);
    Run run = onFailingDisk(input).with(settings -> settings.slice = Duration.ZERO);
    run.progress =
        (done, total, share) -> {
          if (done == total) {
            Stream.of(out().resolve("_temporary").toFile().listFiles())
                .limit(1)
                .forEach(File::delete);
          }
        };
    assertThatThrownBy(run::overwrite).hasMessageContaining("was deleted");
    assertSameAsCount(old);
    run.progress = (done, total, share) -> {};
    assertThat(run.overwrite().reused()).isEqualTo(129);
    assertSameAsCount(input);
    assertThat(out().toFile().list()).hasSize(4);
  }

  @Test
  void partsAreCommittedAndSmallFilesOpenedSideBySide() throws IOException {
    for (int i = 0; i < 40; i++) {
      corpus("in/folder" + i + "/small", 1);
    }
    Map<String, Set<Thread>> threads = new ConcurrentHashMap<>();
    Predicate<String> slowly =
        request -> {
          for (String kind : List.of("list folder", "open small", "rename part-")) {
            if (request.startsWith(kind)) {
              threads
                  .computeIfAbsent(kind, key -> ConcurrentHashMap.newKeySet())
                  .add(Thread.currentThread());
              LockSupport.parkNanos(20_000_000);
            }
          }
          return false;
        };
    failWhen(slowly);
    FailingFileSystem.READS.set(slowly::test);
    onFailingDisk(temp).with(run -> run.inputs = List.of("failing:" + temp + "/in")).go();
    assertThat(byId("id")).hasSize(40);
    assertThat(threads.values()).hasSize(3).allMatch(used -> used.size() > 2);
  }

  @Test
  void anOverwriteIntoANewFolderContinuesToo() throws IOException {
    Path input = corpus("in", 40);
    failWhen(change -> isTaskOutput(change) && TaskContext.get().partitionId() == 7);
    assertThatThrownBy(onFailingDisk(input)::overwrite).isInstanceOf(UserError.class);
    heal();
    assertThat(onFailingDisk(input).overwrite().reused()).isPositive();
    assertThat(onFailingDisk(input).overwrite().reused()).isZero();
    assertSameAsCount(input);
  }

  @Test
  void aResumeOfManyWavesReadsItsInputOnceAndNoticesALostPart() throws IOException {
    new Run("failing:" + corpus("in", 4)).go();
    Path input = corpus("in", 40);
    Run run = new Run("failing:" + input).with(settings -> settings.slice = Duration.ZERO);
    AtomicBoolean counting = new AtomicBoolean();
    AtomicInteger lateReads = new AtomicInteger();
    FailingFileSystem.READS.set(
        request -> counting.get() && request.equals("open in") && lateReads.incrementAndGet() < 0);
    List<Path> earlier = Cli.parts(out());
    run.progress =
        (done, total, share) -> {
          if (!counting.getAndSet(true)) {
            assertThat(earlier.get(0).toFile().delete()).isTrue();
          }
        };
    assertThatThrownBy(run::resume).isInstanceOf(UserError.class);
    assertThat(lateReads).hasValue(0);
    assertThat(out().resolve("_SUCCESS")).doesNotExist();
  }
}
