package org.countbound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.countbound.format.RowStatus;
import org.countbound.format.UserError;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.RecordFault;
import org.countbound.format.record.RecordJson;
import org.countbound.problem.Instance;
import org.countbound.study.settings.Study;
import org.countbound.study.settings.StudyFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code convert} command. It starts no Spark. */
@Command(
    name = "convert",
    description =
        "Show what is read: print each record as a line of plain JSON. Nothing is counted.",
    footer = {"%nExample:", "  jobs/countbound convert items.csv --rename size=weight"})
final class ConvertCommand implements Callable<Integer> {
  private final Console console;
  private long records;
  private long printed;
  private boolean metError;

  @Mixin private LocalInput input;
  @Mixin private ReadingOptions reading;

  ConvertCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Study study = reading.study(StudyFile.LOCAL);
    List<String> skipped;
    try {
      skipped = input.read(study, console, this::convert);
    } catch (UncheckedIOException failure) {
      throw new UserError("cannot write to standard output", failure);
    }
    console.reportSkipped(skipped);
    return CountingOptions.exitCode(records, printed, metError, skipped, study);
  }

  private void convert(InputRecord record) {
    records++;
    Instance instance = record.instance();
    RecordFault fault = record.fault();
    if (instance != null) {
      print(record);
      String note = record.hasThreshold() ? record.noteAt(instance) : record.note();
      if (note != null) {
        console.say(record.source() + ": note: " + InputRecord.withoutPointer(note));
      }
    }
    if (fault != null) {
      metError |= fault.status() == RowStatus.ERROR;
      console.say(
          record.source()
              + ": "
              + (instance == null ? fault.status() : "note")
              + ": "
              + fault.text());
    }
  }

  private void print(InputRecord record) {
    byte[] line = (RecordJson.of(record) + "\n").getBytes(UTF_8);
    if (line.length > InputLimits.RECORD_BYTES) {
      console.say(record.source() + ": note: as JSON, " + InputLimits.recordTooLong().text());
    }
    try {
      console.out().write(line);
      printed++;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure.getMessage(), failure);
    }
  }
}
