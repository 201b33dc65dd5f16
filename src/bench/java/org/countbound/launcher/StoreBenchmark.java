package org.countbound.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileUtil;

/**
 * Whole runs through the launcher: on S3 with and without latency, and on very many small files.
 */
public final class StoreBenchmark {
  private static final String RECORD = "{\"weights\": [3, 5, 8], \"capacity\": 9}\n";
  private static final Duration LATENCY = Duration.ofMillis(20);

  /** Runs with and without latency take turns, and the least time of each counts. */
  private static final int ROUNDS = 3;

  private StoreBenchmark() {}

  /** Takes the names of the parts to run; all by default. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Predicate<String> wanted = part -> args.length == 0 || List.of(args).contains(part);
    Path temp = Files.createTempDirectory("countbound-benchmark");
    try {
      if (wanted.test("latency")) {
        latency(temp);
      }
      if (wanted.test("files")) {
        SparkSite site = site(temp).set("spark.driver.memory", "1g");
        for (int files : new int[] {10_000, 100_000, 200_000}) {
          Path input = temp.resolve("in" + files);
          for (int i = 0; i < files; i++) {
            Files.writeString(
                Files.createDirectories(input.resolve("f" + i / 1000)).resolve(i + ".json"),
                RECORD);
          }
          System.out.printf(
              Locale.ROOT,
              "%,d files, 1 GB driver: %.1f s%n",
              files,
              seconds(site, "--input", input, "--output", temp.resolve("out" + files)));
        }
      }
    } finally {
      FileUtil.fullyDelete(temp.toFile());
    }
  }

  private static SparkSite site(Path temp, String... additions) throws IOException {
    return new SparkSite(temp, "spark", additions).with("SPARK_SUBMIT_OPTS", "-XX:+UseParallelGC");
  }

  /** The rows cost next to nothing, so no counting hides the requests. */
  private static void latency(Path temp) throws IOException, InterruptedException {
    try (RemoteStore s3 = RemoteStore.s3(temp)) {
      String input = s3.put("in.jsonl", RECORD.repeat(2000));
      for (int i = 0; i < 1000; i++) {
        s3.put("tree/" + i + "/in.json", RECORD);
      }
      // Four tasks for each of 50 cores.
      SparkSite parts =
          s3.reachedFrom(site(temp, "s3-client")).set("spark.default.parallelism", 50);
      seconds(parts, "--input", input, "--output", s3.url("warm-up"));
      compare("200 parts", s3, parts, input);
      compare("200 parts, --overwrite", s3, parts, input, "--overwrite");
      compare(
          "1,000 folders of one file, --overwrite",
          s3,
          s3.reachedFrom(site(temp, "s3-client")),
          s3.url("tree"),
          "--overwrite");
    }
  }

  private static void compare(
      String label, RemoteStore s3, SparkSite site, String input, Object... options)
      throws IOException, InterruptedException {
    List<Duration> delays = List.of(LATENCY, Duration.ZERO);
    double[] times = {Double.MAX_VALUE, Double.MAX_VALUE};
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
      s3.proxy.delay = delays.get(turn % 2);
      s3.proxy.requests.set(0);
      // Only an overwrite may find the results of an earlier turn.
      String output = s3.url("out" + (options.length == 0 ? turn : turn % 2));
      times[turn % 2] =
          Math.min(
              times[turn % 2],
              seconds(site, "--input", input, "--output", output, List.of(options)));
    }
    System.out.printf(
        Locale.ROOT,
        "%-40s %5.1f s with latency / %5.1f s without = %.2f; %,d requests%n",
        label,
        times[0],
        times[1],
        times[0] / times[1],
        s3.proxy.requests.get());
  }

  private static double seconds(SparkSite site, Object... arguments)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    site.countbound("run", List.of(arguments)).finish().assertDone();
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
