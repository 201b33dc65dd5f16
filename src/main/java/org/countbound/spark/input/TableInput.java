package org.countbound.spark.input;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalog.Table;
import org.countbound.format.UserError;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordBuilder;
import org.countbound.spark.dataset.DatasetRecords;
import org.countbound.spark.dataset.DatasetSpread;
import org.countbound.spark.internal.QueryPlans;
import org.countbound.spark.io.SourceIterator;

/**
 * An input that Spark SQL reads. Its rows are numbered by a first pass, which also takes their
 * fingerprints: work is dealt by position, so every later pass must give the same rows in the same
 * order.
 */
public final class TableInput {
  public static final String DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";

  /** Sets the {@code source} of a catalog's table apart from that of a file. */
  static final String PREFIX = "table:";

  /** Each would let a table lose rows in silence. */
  public static final List<String> SKIPPING_SETTINGS =
      List.of(
          "spark.sql.files.ignoreCorruptFiles",
          "spark.sql.files.ignoreMissingFiles",
          "spark.files.ignoreCorruptFiles",
          "spark.files.ignoreMissingFiles");

  private static final Pattern SKIPPING =
      Pattern.compile("(?i)ignore(?:Corrupt|Missing)Files -> true");

  /** The rows of one partition, in their order. */
  private static final class Fingerprint implements Serializable {
    private long rows;
    private long hash;

    void add(Row row) {
      rows++;
      hash = Long.rotateLeft(hash * 0x9e3779b97f4a7c15L, 31) + row.getLong(1);
    }
  }

  private TableInput() {}

  /** Whether the application has a class, and so the library that it belongs to. */
  public static boolean isPresent(String className) {
    return Thread.currentThread()
            .getContextClassLoader()
            .getResource(className.replace('.', '/') + ".class")
        != null;
  }

  /** The same for every spelling of a table's name. */
  static String sourceOf(String name) {
    SparkSession session = SparkSession.builder().getOrCreate();
    Table table;
    try {
      table = session.catalog().getTable(name);
    } catch (AnalysisException notListed) {
      // A path such as delta.`/data` is in no catalog, and reading will report any other name.
      return PREFIX + name;
    } catch (Exception failure) {
      throw unreadable("the table " + name, failure);
    }
    String full =
        Stream.of(
                Stream.ofNullable(table.catalog()),
                Stream.ofNullable(table.namespace()).flatMap(Arrays::stream),
                Stream.of(table.name()))
            .flatMap(parts -> parts)
            .collect(Collectors.joining("."))
            .replaceFirst("^spark_catalog\\.", "");
    return PREFIX
        + (Boolean.parseBoolean(session.conf().get("spark.sql.caseSensitive"))
            ? full
            : full.toLowerCase(Locale.ROOT));
  }

  static JavaRDD<InputRecord> fromCatalog(JavaSparkContext spark, Origin origin, String name) {
    return records(spark, origin, "the table " + name, session -> session.table(name));
  }

  static JavaRDD<InputRecord> fromDelta(JavaSparkContext spark, Origin origin, String location) {
    return records(
        spark,
        origin,
        "the Delta table " + origin.file(),
        session -> session.read().format("delta").load(location));
  }

  private static JavaRDD<InputRecord> records(
      JavaSparkContext spark,
      Origin origin,
      String subject,
      Function<SparkSession, Dataset<Row>> open) {
    spark.setJobDescription("Number the rows of " + subject);
    try {
      Dataset<Row> table = open.apply(SparkSession.builder().getOrCreate());
      String[] names = table.columns();
      DatasetRecords.lack(table.schema(), origin)
          .ifPresent(
              lack -> {
                throw new UserError(subject + " " + lack);
              });
      if (skipsFiles(table)) {
        throw new UserError(
            subject
                + " would be read with ignoreCorruptFiles or ignoreMissingFiles, which lose rows in"
                + " silence; turn them off");
      }
      // One plan for all passes, which pins the table's version or its list of files.
      JavaRDD<Row> rows = DatasetSpread.withHashes(table).javaRDD();
      List<Fingerprint> expected =
          rows.mapPartitions(
                  own -> {
                    Fingerprint seen = new Fingerprint();
                    own.forEachRemaining(seen::add);
                    return List.of(seen).iterator();
                  })
              .collect();
      Broadcast<List<Fingerprint>> shared = spark.broadcast(new ArrayList<>(expected));

      return rows.mapPartitionsWithIndex(
          (partition, own) ->
              numbered(own, names, origin, shared.value().subList(0, partition + 1), subject),
          false);
    } catch (UserError refusal) {
      throw refusal;
    } catch (Exception failure) {
      // Spark throws its checked exceptions without declaring them.
      throw unreadable(subject, failure);
    }
  }

  /** By the session's settings, or by the options of any table that it is made of. */
  private static boolean skipsFiles(Dataset<Row> table) {

    return QueryPlans.fileOptions(table).anyMatch(SKIPPING.asPredicate())
        || SKIPPING_SETTINGS.stream()
            .anyMatch(key -> Boolean.parseBoolean(table.sparkSession().conf().get(key, "false")));
  }

  /** The last of the fingerprints is that of these rows. */
  private static Iterator<InputRecord> numbered(
      Iterator<Row> rows,
      String[] names,
      Origin origin,
      List<Fingerprint> upToHere,
      String subject) {
    Fingerprint expected = upToHere.get(upToHere.size() - 1);
    long before = upToHere.stream().mapToLong(partition -> partition.rows).sum() - expected.rows;
    Fingerprint seen = new Fingerprint();
    return new SourceIterator<>(
        () -> {
          Row row;
          try {
            row = rows.hasNext() ? rows.next() : null;
          } catch (Exception failure) {
            throw unreadable(subject, failure);
          }
          if (row != null) {
            seen.add(row);
            return DatasetRecords.read(
                names, row.getStruct(0), new RecordBuilder(origin, before + seen.rows));
          }
          if (seen.rows != expected.rows || seen.hash != expected.hash) {
            throw new UserError(
                subject
                    + " gave other rows, or another order, when it was read again; continue with"
                    + " --resume, or write it out first if it is a view or a database's table");
          }
          return null;
        });
  }

  private static UserError unreadable(String subject, Exception failure) {
    // A failed job's own message is about stages and tasks.
    boolean ofJob =
        failure instanceof SparkException
            && String.valueOf(failure.getMessage()).startsWith("Job aborted");
    return new UserError(
        "cannot read " + subject,
        ofJob ? requireNonNullElse(failure.getCause(), failure) : failure);
  }
}
