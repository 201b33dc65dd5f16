package org.countbound.format.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.countbound.format.RowStatus;
import org.countbound.format.files.FileEntry;
import org.countbound.format.files.LocalFiles;
import org.countbound.format.files.PinnedFile;
import org.countbound.format.json.JsonRecordsTest;
import org.countbound.format.json.JsonSlice;
import org.countbound.format.plain.KnapsackTextTest;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.Overrides;
import org.countbound.format.record.RecordCodec;
import org.countbound.format.record.RecordFault;
import org.countbound.format.record.RecordReader;
import org.countbound.spark.parquet.ParquetRecords;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded damage to valid files. {@code -Dfuzz.rounds=N} runs it for longer. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 3000);
  private static final byte[] TROUBLE =
      "{}[]\",:\\\n\r -.e019\t\0éÿ".getBytes(StandardCharsets.ISO_8859_1);
  private static final String RECORD =
      "{\"id\": \"%s\", \"sets\": [[1, 3.5], [\"2\"]], \"bound\": 3, \"tags\": {\"k\": \"v\"}}";

  private static byte[] damaged(byte[] valid, Random random) {
    byte[] bytes = valid;
    for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      int at = random.nextInt(bytes.length);
      out.write(bytes, 0, at);
      if (random.nextBoolean()) {
        out.write(
            random.nextInt(4) == 0 ? random.nextInt() : TROUBLE[random.nextInt(TROUBLE.length)]);
      }
      int resume =
          random.nextInt(4) == 0 ? random.nextInt(bytes.length + 1) : at + random.nextInt(2);
      out.write(bytes, resume, bytes.length - resume);
      bytes = out.toByteArray();
    }
    return bytes;
  }

  private static void assertIsNoFaultOfOurs(InputRecord record) {
    RecordFault fault = record.fault();
    if (fault == null) {
      assertThat(record.instance()).isNotNull();
    } else {
      assertThat(fault.status()).as(fault.text()).isNotEqualTo(RowStatus.ERROR);
    }
  }

  private static List<InputRecord> readAll(RecordReader reader) throws IOException {
    List<InputRecord> records = new ArrayList<>();
    for (InputRecord record = reader.next(); record != null; record = reader.next()) {
      assertIsNoFaultOfOurs(record);
      assertThat(RecordCodec.encode(RecordCodec.decode(RecordCodec.encode(record))))
          .isEqualTo(RecordCodec.encode(record));
      records.add(record);
      assertThat(records.size()).isLessThan(1000);
    }
    return records;
  }

  private static List<InputRecord> read(byte[] file) throws IOException {
    return read(file, ReadOptions.DETECT);
  }

  private static List<InputRecord> read(byte[] file, ReadOptions options) throws IOException {
    TextInput text = new TextInput(new ByteArrayInputStream(file), Origin.of("f"), options);
    return text.isParquet() ? List.of() : readAll(text.records(skipped -> {}));
  }

  private static byte[] between(byte[] middle) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes((RECORD.formatted("before") + "\n").getBytes(UTF_8));
    file.writeBytes(middle);
    file.writeBytes(("\n" + RECORD.formatted("after") + "\n").getBytes(UTF_8));
    return file.toByteArray();
  }

  @Test
  void noDamageEscapesAsAnException() throws IOException {
    String array = "[" + RECORD.formatted("a") + ",\n " + RECORD.formatted("b") + "]";
    List<byte[]> files =
        List.of(
            array.getBytes(UTF_8),
            array.getBytes(StandardCharsets.UTF_16),
            JsonRecordsTest.gzip(array.getBytes(UTF_8)),
            "3 9\n20 3\n40 5\n50 8\n1 0 1\n".getBytes(UTF_8),
            "2\n0 20 3\n1 40 5\n9\n".getBytes(UTF_8),
            KnapsackTextTest.BLOCK.formatted(1).repeat(2).getBytes(UTF_8),
            bytes("# weights\n3\n5\n8.5\n"),
            bytes("3, 5, 8, 13"),
            bytes("problem,sign-flip\nx_group,b\npair,value,group\n1,1.5,a\n2,Inf,b\n1,2,b\n"),
            bytes("instance,row,column,count\np,a,1,3\np,b,2,4\np,a,2,0\n"),
            bytes(
                "{'id': 'a', 'info': {'items': {'weight': [3, 5], 'one_of': [1, 2]}}, 'capacity':"
                    + " 9}"),
            bytes(
                "{'weight': 3, 'capacity': 9}\n{'sets': [[{'weight': 1}]], 'tags': [{'key': 1}]}"),
            bytes("problem,rank-sum\ninstance,value,group\ng,1.5,a\ng,NA,b\ng,2,b\nh,3,a\n"),
            bytes("name;problem;x;y\na;sign-flip;1,5;2\nb;sign-flip;;3\nc;sign-flip;4;1\n"),
            bytes("{'problem': 'sign-flip', 'x': [1, 2.5], 'y': '3 4', 'alternative': ['less']}"),
            bytes(
                "{'problem': {'0': 'fisher'}, 'x': {'0': [1]}, 'table': {'0': [[1, 2], [3, 4]]}}"),
            bytes(
                "Title\n"
                    + "id,problem,sets,probabilities,at_most\n"
                    + "a,sum,'[[1, 2],\n"
                    + " [3]]',1 2; 3,'1,5'\n"
                    + "b,,c(1;2),,3"),
            bytes(
                "capacity;9\n"
                    + "instance;name;weight;copies\n"
                    + "a;x;3,5;1\n"
                    + "b;y;1.000;2\n"
                    + ";z;2;2\n"
                    + "Total;;1005,5;"),
            bytes("{'id': {'0': 'a'}, 'weights': {'0': '[3, 5]'}, 'capacity': {'0': [9]}}"),
            bytes("{'columns': ['weights', 'capacity'], 'data': [[[3, 5], 9], [[], 1]]}"),
            bytes(
                "{'k': 1, 'all': [{'items': [{'weight': [3], 'copies': 2}], 'capacity': [9],"
                    + " 'tags': {'a': [1]}}]}"),
            ArchiveRecordsTest.sample("zip"),
            ArchiveRecordsTest.sample("tar"),
            ArchiveRecordsTest.sample("tar.zst"),
            ArchiveRecordsTest.sample("zip.bzip2"),
            ArchiveRecordsTest.sample("xz"));
    Random random = new Random(1);
    int records = 0;
    for (int round = 0; round < 8 * ROUNDS; round++) {
      records += read(damaged(files.get(round % files.size()), random)).size();
    }
    assertThat(records).isGreaterThan(6 * ROUNDS);
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  @Test
  void aDamagedTableGivesOneRow() throws IOException {
    Random random = new Random(4);
    List<byte[]> tables =
        List.of(
            bytes("Title\n,yes,no,Total\na,4,'1,003',1007\nb,4,3.0,7\nTotal,8,1006,1014\n"),
            bytes("'0' '1'\n'1' 9 1\n'2' 5 5\n"),
            bytes("arm,0,1\na,9,1\nb,5,5\n"),
            bytes(",a,b,n\n1,1,0,9\n2,1,1,1\n3,2,0,5\n4,2,1,5\n"));
    for (int round = 0; round < ROUNDS; round++) {
      assertThat(
              read(
                      damaged(tables.get(round % tables.size()), random),
                      new ReadOptions(InputFormat.TABLE, null, null, Overrides.NONE))
                  .size())
          .isOne();
    }
  }

  @Test
  void damagedParquetIsNeverOurFault(@TempDir Path temp) throws IOException {
    List<byte[]> files = new ArrayList<>();
    try (Stream<Path> all = Files.walk(Path.of("src/test/resources/frames"))) {
      for (Path file : all.filter(path -> path.toString().endsWith(".parquet")).sorted().toList()) {
        files.add(Files.readAllBytes(file));
      }
    }
    Random random = new Random(5);
    int instances = 0;
    for (int round = 0; round < ROUNDS; round++) {
      // Any cut would only lose the footer.
      byte[] bytes = files.get(round % files.size()).clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      FileEntry entry =
          LocalFiles.statusOnDisk(Files.write(temp.resolve("f"), bytes).toString()).orElseThrow();
      PinnedFile file = new PinnedFile(new LocalFiles(InputStream.nullInputStream()), entry, "f");
      try (RecordReader reader = ParquetRecords.openLocal(file, Origin.of("f"), false)) {
        InputRecord record = reader.next();
        if (record != null) {
          assertIsNoFaultOfOurs(record);
          instances += record.instance() == null ? 0 : 1;
        }
      }
    }
    assertThat(instances).isBetween(ROUNDS / 4, ROUNDS - ROUNDS / 10);
  }

  @Test
  void damageToOneLineNeverReachesItsNeighbours() throws IOException {
    Random random = new Random(2);
    for (int round = 0; round < ROUNDS; round++) {
      byte[] middle = damaged(RECORD.formatted("middle").getBytes(UTF_8), random);
      List<InputRecord> records = read(between(middle));
      String shown = new String(middle, UTF_8);
      assertThat(records.stream().filter(record -> record.fault() == null).map(InputRecord::id))
          .as(shown)
          .startsWith("before")
          .endsWith("after");
      assertThat(records.size())
          .as(shown)
          .isGreaterThanOrEqualTo(shown.chars().anyMatch(Character::isLetterOrDigit) ? 3 : 2);
    }
  }

  @Test
  void slicesGiveTheRecordsOfTheWholeFile() throws IOException {
    Random random = new Random(3);
    byte[] middle =
        (RECORD.formatted("a")
                + "\r\n\n"
                + RECORD.formatted("b").replace(", ", ",\n  ")
                + "\r"
                + RECORD.formatted("c"))
            .getBytes(UTF_8);
    for (int round = 0; round < ROUNDS / 3; round++) {
      byte[] file = between(damaged(middle, random));
      int size = 1 + random.nextInt(150);
      List<InputRecord> sliced = new ArrayList<>();
      long line = 1;
      for (int start = 0; start < file.length; start += size) {
        sliced.addAll(readAll(slice(file, start, size).records(Origin.of("f"), line)));
        line += slice(file, start, size).countLineBreaks();
      }
      assertThat(sliced.stream().map(record -> record.source() + record.id() + record.fault()))
          .as(new String(file, UTF_8))
          .containsExactlyElementsOf(
              read(file).stream()
                  .map(record -> record.source() + record.id() + record.fault())
                  .toList());
    }
  }

  private static JsonSlice slice(byte[] file, int start, int size) {
    return new JsonSlice(
        new ByteArrayInputStream(file, (int) JsonSlice.readFrom(start), file.length),
        start,
        (long) start + size);
  }
}
