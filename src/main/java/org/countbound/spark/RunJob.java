package org.countbound.spark;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.countbound.engine.Algorithm;
import org.countbound.format.RowStatus;
import org.countbound.format.UserError;
import org.countbound.format.files.InputListing;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.NumberText;
import org.countbound.format.result.RowTally;
import org.countbound.spark.input.Corpus;
import org.countbound.spark.input.InputSplitter;
import org.countbound.spark.io.Iterators;
import org.countbound.spark.io.Storage;
import org.countbound.spark.io.TaskLimits;
import org.countbound.spark.output.DraftFolder;
import org.countbound.spark.output.OutputFolder;
import org.countbound.spark.output.OutputFormat;
import org.countbound.spark.output.PartFile;
import org.countbound.spark.output.PartRewriter;
import org.countbound.spark.output.Summary;
import org.countbound.spark.resume.ResumePlan;
import org.countbound.spark.work.CostSurvey;
import org.countbound.spark.work.Progress;
import org.countbound.spark.work.WaveRunner;
import org.countbound.spark.work.WorkBatch;
import org.countbound.spark.work.WorkItem;
import org.countbound.study.settings.Grid;
import org.countbound.study.settings.ThresholdAxis;

/** The {@code run} command: read, spread, count, commit. Rows never pass through the driver. */
public final class RunJob {
  private static final String COMMAND = "run";
  private static final int LISTED = 100;

  private final JavaSparkContext spark;
  private final RunSettings settings;
  private final Storage storage;
  private final TaskLimits limits;

  /**
   * How a run ended.
   *
   * @param tally of all rows in the folder
   * @param reused rows that were wanted and already there
   * @param replaced earlier rows that were retried, or whose records were edited
   * @param unrelated rows of other inputs or options that were already there
   * @param skipped entries of input folders that gave no row, apart from the usual markers
   */
  public record Outcome(
      RowTally tally,
      long reused,
      long replaced,
      long unrelated,
      List<String> skipped,
      List<String> warnings) {}

  public RunJob(JavaSparkContext spark, RunSettings settings) {
    this.spark = spark;
    this.settings = settings;
    storage = new Storage(spark);
    limits = new TaskLimits(settings.timeout());
  }

  /** Runs the job in the application's context. */
  public static Outcome submit(Application application, RunSettings settings, Progress progress) {
    return application.run(spark -> new RunJob(spark, settings).run(progress));
  }

  public Outcome run(Progress progress)
      throws IOException, InterruptedException, ExecutionException {
    try (OutputFolder folder = new OutputFolder(storage, storage.resolve(settings.output()))) {
      Corpus corpus =
          new Corpus(spark, storage, settings.inputs(), settings.tables(), folder.asOutput());
      folder.claim(
          starting(requireNonNullElse(settings.format(), OutputFormat.PARQUET)),
          settings.existing());
      return fill(folder, corpus, progress);
    } catch (IOException failure) {
      throw new UserError("cannot write to the output folder " + settings.output(), failure);
    }
  }

  private Summary starting(OutputFormat format) {
    Summary summary = Summary.starting(COMMAND, format, spark).withCurrentColumns();
    describeOptions(summary.options());
    return summary;
  }

  private Outcome fill(OutputFolder folder, Corpus corpus, Progress progress)
      throws IOException, InterruptedException, ExecutionException {
    Summary summary = starting(format(folder));
    folder.checkContinuesOverwrite(summary);
    InputListing listing = corpus.listing();
    InputSplitter splitter =
        new InputSplitter(spark, storage, settings.reading(), settings.splitBytes());
    JavaRDD<WorkBatch> items = items(corpus.records(splitter));
    spark.setJobDescription("Read the input");
    CostSurvey survey = CostSurvey.of(items, "reading the input", progress);
    long wanted = survey.rows();
    if (wanted == 0) {
      throw InputListing.withoutRecords(
          Stream.concat(settings.inputs().stream(), settings.tables().stream()).toList(),
          listing.skipped(splitter.skipped()));
    }
    // Now, to stop before hours of counting, and again at the end.
    listing.verify();
    PartRewriter.migrate(spark, folder);
    List<PartFile> stored = folder.parts();
    ResumePlan resume = null;
    if (!stored.isEmpty()) {
      spark.setJobDescription("Match the input with the stored rows");
      Set<String> stated = summary.statedThresholds();
      folder.earlier().ifPresent(earlier -> stated.addAll(earlier.statedThresholds()));
      boolean keepsUnrelated = settings.existing() == OutputFolder.Existing.RESUME;
      resume =
          ResumePlan.of(
              spark,
              storage,
              corpus,
              items,
              wanted,
              stored,
              new ResumePlan.Asked(settings.grid(), limits, stated, keepsUnrelated));
      JavaRDD<WorkBatch> missing = resume.missing().persist(StorageLevel.DISK_ONLY());
      survey = CostSurvey.of(missing, "matching the stored rows", progress);
      items.unpersist(false);
      items = missing;
    }
    DraftFolder drafts = folder.begin(summary);
    WaveRunner runner =
        new WaveRunner(spark, folder, drafts, settings.grid(), limits, settings.slice(), progress);
    runner.run(items, survey);
    listing.verify();

    // Old rows go only after their successors are committed, and after the last task that could
    // need them.
    spark.setJobDescription("Bring stored rows up to date");
    long replaced = resume == null ? 0 : PartRewriter.edit(folder, drafts, stored, resume.edits());
    PartRewriter.mergeSmallParts(spark, folder, drafts);
    RowTally tally = resume == null ? runner.tally() : recount(folder.parts());
    long expected = wanted + (resume == null ? 0 : resume.unrelated());
    if (tally.rows() != expected) {
      throw new UserError(
          "%s holds %s rows in place of %s, so it changed during the run; --resume will repair it"
              .formatted(settings.output(), tally.rows(), expected));
    }
    Outcome outcome =
        new Outcome(
            tally,
            wanted - survey.rows(),
            replaced,
            resume == null ? 0 : resume.unrelated(),
            listing.skipped(splitter.skipped()),
            splitter.warnings());
    describeOutcome(summary.json(), outcome, runner, listing.markers());
    folder.finish(summary);
    return outcome;
  }

  private JavaRDD<WorkBatch> items(JavaRDD<InputRecord> input) {
    Grid grid = settings.grid();
    Duration timeout = settings.timeout();
    return input
        .mapPartitions(
            records ->
                WorkBatch.pack(
                    Iterators.flatten(records, record -> WorkItem.of(record, grid, timeout))))
        .persist(StorageLevel.DISK_ONLY());
  }

  private OutputFormat format(OutputFolder folder) {
    Optional<OutputFormat> earlier = folder.earlier().map(Summary::format);
    OutputFormat format =
        requireNonNullElse(settings.format(), earlier.orElse(OutputFormat.PARQUET));
    if (earlier.isPresent() && earlier.get() != format) {
      throw new UserError(
          "cannot resume: %s holds %s results, but --output-format is %s"
              .formatted(settings.output(), earlier.get(), format));
    }
    return format;
  }

  private RowTally recount(List<PartFile> parts) {
    spark.setJobDescription("Total the results");
    return PartFile.rows(spark, storage, parts)
        .aggregate(
            new RowTally(),
            (tally, row) -> {
              tally.add(row);
              return tally;
            },
            RowTally::merge);
  }

  private void describeOptions(ObjectNode options) {
    Grid grid = settings.grid();
    settings.inputs().forEach(options.putArray("input")::add);
    settings.tables().forEach(options.putArray("table")::add);
    grid.epsilons().forEach(options.putArray("epsilon")::add);
    grid.algorithms().stream().map(Algorithm::toString).forEach(options.putArray("algorithm")::add);
    for (ThresholdAxis axis : ThresholdAxis.values()) {
      // As text, since a threshold may have more digits than a reader of JSON keeps.
      ArrayNode places = options.putArray(axis.setting().key());
      grid.on(axis)
          .forEach(
              axis == ThresholdAxis.VALUE
                  ? place -> places.add(NumberText.plain(place))
                  : places::add);
    }
    options.put("timeout", (double) settings.timeout().toNanos() / 1e9);
    options
        .put("input_format", Objects.toString(settings.reading().format(), null))
        .put("repeat", grid.repeats())
        .put("encoding", settings.reading().encoding())
        .put("layout", Objects.toString(settings.reading().layout(), null));
    settings.reading().overrides().defaults().forEach(options.putObject("set")::put);
    settings.reading().overrides().renames().forEach(options.putObject("rename")::put);
  }

  private static void describeOutcome(
      ObjectNode json, Outcome outcome, WaveRunner runner, List<String> markers) {
    json.put("rows", outcome.tally().rows());
    ObjectNode byStatus = json.putObject("rows_by_status");
    for (RowStatus status : RowStatus.values()) {
      byStatus.put(status.toString(), outcome.tally().rows(status));
    }
    json.put("rows_computed", runner.tally().rows())
        .put("rows_reused", outcome.reused())
        .put("rows_replaced", outcome.replaced())
        .put("rows_unrelated", outcome.unrelated());
    json.put("rows_with_notes", outcome.tally().rowsWithNotes());
    ArrayNode notes = json.putArray("notes");
    for (RowTally.Message note : outcome.tally().commonestNotes(LISTED)) {
      notes
          .addObject()
          .put("note", note.text())
          .put("rows", note.rows())
          .put("source", note.source());
    }
    Stream.concat(outcome.skipped().stream(), markers.stream())
        .limit(LISTED)
        .forEach(json.putArray("skipped")::add);
    outcome.warnings().forEach(json.putArray("warnings")::add);
    runner.processors().forEach(json.putArray("processors")::add);
    json.withObjectProperty("times")
        .put("engine_seconds", runner.tally().engineSeconds())
        .put("task_seconds", runner.taskSeconds());
  }
}
