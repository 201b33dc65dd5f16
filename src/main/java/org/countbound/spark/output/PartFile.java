package org.countbound.spark.output;

import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.countbound.format.UserError;
import org.countbound.format.files.FileEntry;
import org.countbound.format.files.FileStore;
import org.countbound.format.files.PinnedFile;
import org.countbound.format.files.ReadAhead;
import org.countbound.format.result.FormatOneRows;
import org.countbound.format.result.ResultRow;
import org.countbound.format.result.RowReader;
import org.countbound.spark.internal.TaskMeter;
import org.countbound.spark.io.Iterators;
import org.countbound.spark.io.Storage;
import org.countbound.spark.io.TaskResources;

/** A file of results. Those that this program wrote are known by the form of their names. */
public record PartFile(FileEntry file) implements Serializable {
  private static final Pattern NAME =
      Pattern.compile("part-\\d{5,}-[0-9a-f]{12}\\.(parquet|json|csv)");

  private static final Pattern DATA = Pattern.compile("[^_.].*\\.(parquet|jsonl?|csv)");

  static String name(int number, String run, OutputFormat format) {
    return String.format(Locale.ROOT, "part-%05d-%s.%s", number, run, format);
  }

  /** The parts in a folder, in order of name. */
  public static List<PartFile> in(Storage storage, Path folder) throws IOException {
    return among(storage.childrenIfAny(folder));
  }

  static List<PartFile> among(List<FileEntry> entries) {
    return named(NAME.asMatchPredicate(), entries);
  }

  /** Every visible file of a folder that has the extension of a result format. */
  public static List<PartFile> readable(Storage storage, Path folder) throws IOException {
    return named(DATA.asMatchPredicate(), storage.childrenIfAny(folder));
  }

  static List<PartFile> named(Predicate<String> name, List<FileEntry> entries) {
    return entries.stream()
        .filter(entry -> !entry.isFolder() && name.test(entry.name()))
        .sorted(Comparator.comparing(FileEntry::name))
        .map(PartFile::new)
        .toList();
  }

  public Path path() {
    return new Path(file.location());
  }

  public long bytes() {
    return file.length();
  }

  /** The rows of some parts, within a task. */
  static Iterator<ResultRow> rows(Storage storage, List<PartFile> parts) {
    FileStore store = new ReadAhead(storage.files(), parts.stream().map(PartFile::file).toList());
    return Iterators.flatten(
        parts.iterator(), part -> TaskMeter.reading(part.rows(storage, store), part.bytes()));
  }

  /** The rows, within a task. */
  public Iterator<ResultRow> rows(Storage storage) {
    return rows(storage, List.of(this));
  }

  private Iterator<ResultRow> rows(Storage storage, FileStore store) {
    String name = file.name().replace(DraftFolder.ENDING, "");
    OutputFormat format =
        name.endsWith(".parquet")
            ? OutputFormat.PARQUET
            : name.endsWith(".csv") ? OutputFormat.CSV : OutputFormat.JSON;
    PinnedFile pinned = new PinnedFile(store, file, "the results in " + path());
    try {
      RowReader reader = format.reader(pinned, storage.configuration());
      return TaskResources.closing(
          () -> {
            try {
              ResultRow row = reader.next();
              return row == null ? null : FormatOneRows.completed(row);
            } catch (IOException | RuntimeException damaged) {
              throw unreadable(pinned, damaged);
            }
          },
          reader);
    } catch (IOException | RuntimeException damaged) {
      throw unreadable(pinned, damaged);
    }
  }

  private UserError unreadable(PinnedFile pinned, Exception cause) {
    // Deleting a sound file would be bad advice.
    pinned.verify();
    return new UserError(
        "cannot read the results in "
            + path()
            + (NAME.matcher(file.name()).matches() || file.name().endsWith(DraftFolder.ENDING)
                ? " (delete that file, and --resume will compute its rows again)"
                : " (they must be as run or count wrote them)"),
        cause);
  }

  /** The rows of many parts, with about one part to a task. */
  public static JavaRDD<ResultRow> rows(
      JavaSparkContext spark, Storage storage, List<PartFile> parts) {
    return spark.parallelize(parts, Math.max(1, parts.size())).flatMap(part -> part.rows(storage));
  }
}
