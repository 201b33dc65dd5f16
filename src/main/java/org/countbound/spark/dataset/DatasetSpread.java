package org.countbound.spark.dataset;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.countbound.format.record.Field;
import org.countbound.spark.internal.QueryPlans;

/**
 * Spreads a user's rows over tasks so that losing an executor cannot lose or double one.
 *
 * <p>Spark recomputes lost shuffle output, and rows that come out of a shuffle may then come in
 * another order (SPARK-23207). So a row's task follows from its content alone. Its number, too,
 * must come out the same again, or Spark 4 notices the difference and aborts.
 */
public final class DatasetSpread {
  /** The steps of a query whose rows come out of a shuffle, in an order that may vary. */
  private static final Pattern SHUFFLES =
      Pattern.compile(
          "(?:Join|\\w+Join|Aggregate|Pivot|Window|Distinct|Deduplicate|Intersect|Except|MapGroups|CoGroup|FlatMap(?:Co)?Groups\\w*|RepartitionByExpression|RebalancePartitions)\\b|Repartition"
              + " \\d+, true");

  private static final int TASKS_PER_CORE = 8;
  private static final int DEFAULT_TASKS = 200;

  private DatasetSpread() {}

  /**
   * Rows of a {@code record} as a struct and a hash of it, in an order that a second pass repeats.
   */
  public static Dataset<Row> withHashes(Dataset<Row> instances) {
    return inRepeatableOrder(instances).select(record(), hashOfAll(instances));
  }

  private static Column record() {
    return functions.struct(col("*")).as("record");
  }

  /** Users' names may repeat, or hold dots and quotes. */
  private static String nameOf(int column) {
    return "c" + column;
  }

  private static Dataset<Row> inRepeatableOrder(Dataset<Row> instances) {
    Dataset<Row> rows =
        instances.toDF(
            IntStream.range(0, instances.columns().length)
                .mapToObj(DatasetSpread::nameOf)
                .toArray(String[]::new));
    return hasFixedOrder(instances) ? rows : rows.sortWithinPartitions(hashOfAll(instances));
  }

  private static Column hashOfAll(Dataset<Row> instances) {
    StructField[] fields = instances.schema().fields();
    List<Column> everything = new ArrayList<>(List.of(functions.lit(0)));
    for (int i = 0; i < fields.length; i++) {
      Column column = col(nameOf(i));
      // The hash takes no maps, and would not see where an inner list ends.
      int depth = listDepth(fields[i].dataType());
      everything.add(depth < 0 || depth > 1 ? column.cast(DataTypes.StringType) : column);
      // It skips nulls, and so would not see a value move to the next column.
      everything.add(column.isNull());
    }
    return hash(everything);
  }

  /**
   * Rows of a {@code record} as a struct, its {@code place} in the input, and a grid {@code point}.
   */
  public static Dataset<Row> over(Dataset<Row> instances, int gridSize) {
    StructField[] fields = instances.schema().fields();
    List<Column> question = new ArrayList<>(List.of(col("point")));
    for (int i = 0; i < fields.length; i++) {
      DataType type = fields[i].dataType();
      // What may differ on a second attempt stays out: ids and tags, which users make with uuid(),
      // and the last digits of a float, which follow the order of a sum.
      String name = fields[i].name();
      Field field = Field.named(name) == null ? Field.ofTest(name) : Field.named(name);
      Column value = col("record").getField(nameOf(i));
      if (Field.namesItems(name) && type instanceof ArrayType) {
        question.add(
            functions.sort_array(
                functions.split(value.cast(DataTypes.StringType), "[\\[\\]{}, ]+")));
      } else if (field != null
          && field != Field.ID
          && field != Field.TAGS
          && listDepth(type) >= 0) {
        boolean floating = type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
        question.add(
            floating ? functions.format_string("%.8e", value) : inAnyOrder(value, listDepth(type)));
      }
    }
    return inRepeatableOrder(instances)
        .select(record(), functions.monotonically_increasing_id().as("place"))
        .withColumn(
            "point",
            functions.explode(functions.sequence(functions.lit(0), functions.lit(gridSize - 1))))
        .repartition(tasks(instances.sparkSession()), hash(question));
  }

  /** A number must be given, or Spark would merge the tasks of a small but hard input into one. */
  private static int tasks(SparkSession session) {
    try {
      return TASKS_PER_CORE * session.sparkContext().defaultParallelism();
    } catch (RuntimeException | LinkageError remoteSession) {
      String partitions = session.conf().get("spark.sql.shuffle.partitions");
      return partitions.matches("[1-9]\\d*") ? Integer.parseInt(partitions) : DEFAULT_TASKS;
    }
  }

  private static Column hash(List<Column> columns) {
    return functions.xxhash64(columns.toArray(Column[]::new));
  }

  /** A list from {@code collect_list} has no fixed order either. */
  private static Column inAnyOrder(Column values, int depth) {
    return depth == 0
        ? values
        : depth == 1
            ? functions.sort_array(values)
            : inAnyOrder(functions.flatten(values), depth - 1);
  }

  /** The levels of lists above numbers or text; negative for any other type. */
  private static int listDepth(DataType type) {
    if (type instanceof ArrayType list) {
      int below = listDepth(list.elementType());
      return below < 0 ? below : below + 1;
    }
    return type instanceof NumericType || type instanceof StringType ? 0 : -1;
  }

  /** Where it holds, a row's number is its place in the user's own order. */
  private static boolean hasFixedOrder(Dataset<Row> instances) {
    List<String> steps = QueryPlans.steps(instances).toList();
    return !steps.isEmpty()
        && steps.stream()
            .filter(step -> step.startsWith("Sort ") || SHUFFLES.matcher(step).lookingAt())
            .findFirst()
            .map(step -> step.startsWith("Sort "))
            .orElse(true);
  }
}
