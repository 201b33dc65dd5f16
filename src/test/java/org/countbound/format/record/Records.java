package org.countbound.format.record;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.countbound.format.input.ReadOptions;
import org.countbound.format.input.TextInput;
import org.countbound.problem.Instance;

/** Records for tests, from an instance or a file. */
public final class Records {
  private Records() {}

  public static InputRecord of(Instance instance) {
    return new InputRecord(
        "one", "one", instance.problem(), instance, true, null, null, new TreeMap<>(), null, null);
  }

  public static List<InputRecord> read(String file) throws IOException {
    List<InputRecord> records = new ArrayList<>();
    try (RecordReader reader =
        new TextInput(Files.newInputStream(Path.of(file)), Origin.of(file), ReadOptions.DETECT)
            .records(skipped -> {})) {
      for (InputRecord record = reader.next(); record != null; record = reader.next()) {
        records.add(record);
      }
    }
    return records;
  }
}
