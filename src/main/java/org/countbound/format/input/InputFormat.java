package org.countbound.format.input;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.countbound.format.csv.CsvTable;
import org.countbound.format.csv.HeaderPlace;
import org.countbound.format.json.JsonRecords;
import org.countbound.format.plain.KnapsackText;
import org.countbound.format.plain.Layout;
import org.countbound.format.plain.LayoutRecords;
import org.countbound.format.plain.PisingerCsv;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordReader;
import org.countbound.format.text.ByteScanner;
import org.countbound.format.text.LineReader;
import org.jspecify.annotations.Nullable;

/** The formats of input files. */
public enum InputFormat {
  JSON,
  PARQUET,
  /** One knapsack instance as lines of numbers. */
  KNAPSACK,
  /** Pisinger's files of many named instances. */
  PISINGER_CSV,
  /** A header, then an instance or an item in each row; also with semicolons or tabs. */
  CSV,
  /** The cells of one contingency table. It is never detected. */
  TABLE;

  /** The format with this name or a common synonym. */
  public static InputFormat named(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "json", "jsonl", "ndjson" -> JSON;
      case "parquet" -> PARQUET;
      case "knapsack", "text" -> KNAPSACK;
      case "pisinger-csv" -> PISINGER_CSV;
      case "csv", "tsv" -> CSV;
      case "table" -> TABLE;
      default ->
          throw new IllegalArgumentException(
              "unknown input format '" + name + "'; choose from " + Arrays.toString(values()));
    };
  }

  /** The records of a text in this format, which starts with {@code head}. */
  RecordReader records(ByteScanner text, String head, Origin origin, @Nullable Layout layout)
      throws IOException {
    return switch (this) {
      case JSON -> new JsonRecords(text, origin);
      case KNAPSACK ->
          layout == null
              ? new KnapsackText(new LineReader(text, ""), origin)
              : new LayoutRecords(new LineReader(text, ""), origin, layout);
      case PISINGER_CSV -> new PisingerCsv(new LineReader(text, ",;\t\""), origin);
      case CSV -> {
        Optional<HeaderPlace> place = HeaderPlace.findAnywhere(head, origin);
        if (place.isEmpty()) {
          yield RecordReader.of(
              InputRecord.faulty(origin, 1, FormatDetector.withoutHeader(head, origin)));
        }
        yield place.get().read(text, origin).records();
      }
      case TABLE -> CsvTable.records(text, head, origin);
      case PARQUET -> throw new IllegalStateException("Parquet is not text");
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
