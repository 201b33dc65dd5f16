package org.countbound.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.countbound.format.input.ArchiveRecordsTest;
import org.countbound.format.input.InputFormat;
import org.countbound.format.input.ReadOptions;
import org.countbound.format.input.TextInput;
import org.countbound.format.packing.Rereadable;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordReader;

/** How the time to read each format grows with ten times the data. Nothing is counted. */
public final class ReadBenchmark {
  private static final int SMALL = 20_000;

  /** Makes a file of some number of rows. */
  @FunctionalInterface
  private interface Sample {
    byte[] of(int rows) throws IOException;
  }

  private ReadBenchmark() {}

  public static void main(String[] args) throws IOException {
    String record = "{\"weights\": [3, 5, #], \"capacity\": 9}";
    Map<String, Sample> samples = new LinkedHashMap<>();
    samples.put("JSON Lines", rows -> text("", record, "\n", "", rows));
    samples.put("wrapped JSON", rows -> text("{\"all\": [", record, ",", "]}", rows));
    samples.put(
        "pandas columns", rows -> text("{\"weights\": {", "\"#\": [3, #]", ",", "}}", rows));
    samples.put("JSON items", rows -> text("{\"items\": [", "{\"weight\": #}", ",", "]}", rows));
    samples.put(
        "CSV instances", rows -> text("weights,capacity\n", "\"[3, 5, #]\",9", "\n", "", rows));
    samples.put("CSV items", rows -> text("name,weight\n", "a#,#.5", "\n", "", rows));
    samples.put("table", rows -> text(",yes,no\n", "a#,#,3", "\n", "", rows));
    samples.put("bare weights", rows -> text("", "#.5", "\n", "", rows));
    for (String codec : List.of("bzip2", "xz", "zst")) {
      samples.put(
          codec, rows -> ArchiveRecordsTest.compressed(codec, text("", record, "\n", "", rows)));
    }
    samples.put("tar", rows -> ArchiveRecordsTest.tar(members(record, rows / 10)));
    samples.put("zip", rows -> ArchiveRecordsTest.zip(members(record, rows / 10)));
    for (Map.Entry<String, Sample> sample : samples.entrySet()) {
      ReadOptions options =
          new ReadOptions(
              sample.getKey().equals("table") ? InputFormat.TABLE : null,
              null,
              null,
              Overrides.NONE);
      double large = millis(sample.getValue().of(10 * SMALL), options);
      double small = millis(sample.getValue().of(SMALL), options);
      System.out.printf(
          Locale.ROOT,
          "%-16s %7.1f ms / %6.1f ms = %.1f%n",
          sample.getKey(),
          large,
          small,
          large / small);
    }
  }

  private static byte[] text(String start, String row, String between, String end, int rows) {
    return IntStream.range(0, rows)
        .mapToObj(i -> row.replace("#", "" + (1_000_000 + i)))
        .collect(Collectors.joining(between, start, end))
        .getBytes(UTF_8);
  }

  private static Map<String, byte[]> members(String record, int files) {
    return IntStream.range(0, files)
        .boxed()
        .collect(Collectors.toMap(i -> i + ".json", i -> text("", record, "", "", 1)));
  }

  private static double millis(byte[] file, ReadOptions options) throws IOException {
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 4; round++) {
      long start = System.nanoTime();
      try (RecordReader records =
          new TextInput(new ByteArrayInputStream(file), Origin.of("f"), options)
              .checkedRecords(new InMemory(file), skipped -> {})) {
        for (InputRecord record = records.next(); record != null; record = records.next()) {
          requireNonNull(record.instance(), record.source() + " " + record.fault());
        }
      }
      least = Math.min(least, (double) (System.nanoTime() - start) / 1e6);
    }
    return least;
  }

  private record InMemory(byte[] bytes) implements Rereadable {
    @Override
    public InputStream open() {
      return new ByteArrayInputStream(bytes);
    }

    @Override
    public SeekableByteChannel channel() {
      return new SeekableInMemoryByteChannel(bytes);
    }
  }
}
