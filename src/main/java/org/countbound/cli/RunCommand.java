package org.countbound.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.countbound.format.UserError;
import org.countbound.spark.Application;
import org.countbound.spark.RunJob;
import org.countbound.spark.RunSettings;
import org.countbound.spark.output.OutputFolder;
import org.countbound.spark.output.OutputFormat;
import org.countbound.study.settings.Setting;
import org.countbound.study.settings.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code run} command. */
@Command(
    name = "run",
    description =
        "Count a corpus with Spark, and write one row for each record and combination of options.",
    footer = {
      "%nExample:",
      "  jobs/countbound run --input sample-data/instances.jsonl --output out",
      "%nWith the launcher, options after -- go to spark-submit, and --dry-run prints the command"
          + " without running it."
    })
final class RunCommand implements Callable<Integer> {
  private final Console console;

  @Option(
      names = "--input",
      arity = "1..*",
      paramLabel = "PATH",
      description = "A file, folder or glob on any Hadoop file system. May be repeated.")
  private @Nullable List<String> inputs;

  @Parameters(paramLabel = "PATH", description = "The same as --input.")
  private @Nullable List<String> paths;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A table or view of Spark's catalog. May be repeated, and mixed with --input.")
  private @Nullable List<String> tables;

  @Option(names = "--output", paramLabel = "DIR", description = "The folder for the results.")
  private @Nullable String output;

  @Option(
      names = "--output-format",
      paramLabel = "FORMAT",
      description = "parquet (default), json or csv.")
  private @Nullable String outputFormat;

  @Option(
      names = "--overwrite",
      description = "Replace the results in DIR, once the new ones are complete.")
  private boolean overwrite;

  @Option(names = "--resume", description = "Compute only the rows that DIR lacks.")
  private boolean resume;

  @Mixin private CountingOptions counting;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    try (Application application = new Application("run")) {
      return run(application);
    }
  }

  private int run(Application application) {
    Instant start = Launcher.started().orElseGet(Instant::now);
    Study study = counting.study(application::readSmallFile);
    List<String> named = CountingOptions.either(inputs, paths);
    if (named != null || tables != null) {
      // Either flag replaces all that the study reads.
      study.with(Setting.INPUT, List.of()).with(Setting.TABLE, List.of());
    }
    study
        .with(Setting.INPUT, named)
        .with(Setting.TABLE, tables)
        .with(Setting.OUTPUT, output)
        .with(Setting.OUTPUT_FORMAT, outputFormat);
    if (overwrite || resume) {
      study.with(Setting.OVERWRITE, overwrite).with(Setting.RESUME, resume);
    }
    RunSettings settings = settings(study);
    RunJob.Outcome outcome =
        RunJob.submit(application, settings, new ProgressLines(console, System::nanoTime));
    console.showFirstRows(outcome.tally());
    console.reportSkipped(outcome.skipped());
    outcome.warnings().forEach(console::warn);
    console.summarize(
        outcome.tally(),
        " in "
            + settings.output()
            + ", after "
            + Console.duration((double) Duration.between(start, Instant.now()).toMillis() / 1000));
    console.summarizeNotes(outcome.tally());
    if (outcome.reused() > 0) {
      console.say("reused " + Console.rows(outcome.reused()) + " from earlier runs");
    }
    if (outcome.replaced() > 0) {
      console.say(
          "replaced "
              + Console.rows(outcome.replaced())
              + " that had hit a lower limit or an error, or whose records have changed");
    }
    if (outcome.unrelated() > 0) {
      console.say(
          "kept "
              + Console.rows(outcome.unrelated())
              + " of other inputs or options from earlier runs");
    }
    return CountingOptions.exitCode(outcome.tally(), outcome.skipped(), study);
  }

  private static RunSettings settings(Study study) {
    if (study.all(Setting.INPUT).isEmpty() && study.all(Setting.TABLE).isEmpty()) {
      throw new UserError("--input or --table is required");
    }
    if (study.flag(Setting.OVERWRITE) && study.flag(Setting.RESUME)) {
      throw new UserError("--overwrite and --resume exclude each other");
    }
    OutputFolder.Existing existing =
        study.flag(Setting.RESUME)
            ? OutputFolder.Existing.RESUME
            : study.flag(Setting.OVERWRITE)
                ? OutputFolder.Existing.OVERWRITE
                : OutputFolder.Existing.REFUSE;
    return new RunSettings(
        study.all(Setting.INPUT),
        study.all(Setting.TABLE),
        study.reading(),
        study.grid(),
        study.timeout(),
        study
            .one(Setting.OUTPUT, path -> path)
            .orElseThrow(
                () -> new UserError("--output is required; to print the rows instead, use count")),
        study.one(Setting.OUTPUT_FORMAT, OutputFormat::named).orElse(null),
        existing,
        RunSettings.SLICE,
        RunSettings.SPLIT_BYTES);
  }
}
