package org.countbound.report;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.countbound.format.ByteWriter;
import org.countbound.format.RowStatus;
import org.countbound.format.record.Field;
import org.countbound.format.result.Column;
import org.countbound.format.result.QuestionKey;
import org.countbound.format.result.ResultRow;
import org.countbound.format.result.RowTable;
import org.countbound.spark.io.PackedShuffle;

/**
 * The rows of one instance, which is what the cross-check and the curves are made from.
 *
 * @param answered the thresholds that have an {@code ok} row
 * @param limits what stands before a threshold to say what it means; empty if the instance has none
 * @param probability whether the bounds are probabilities
 * @param test its name and alternative; empty unless the bounds are those of a p-value
 */
record InstanceRows(
    NavigableSet<String> ids,
    String problem,
    double size,
    NavigableMap<BigDecimal, CommonBounds> byThreshold,
    Set<BigDecimal> answered,
    String limits,
    boolean probability,
    String test) {
  private static final long BYTES_PER_TASK = 4 << 20;

  /** The fields that a row sends to its instance's task, in order. */
  private static final List<Column> SENT =
      List.of(
          Column.INSTANCE_HASH,
          Column.EPSILON,
          Column.ID,
          Column.PROBLEM,
          Column.SIZE,
          Column.THRESHOLD,
          Column.AT_LEAST,
          Column.AT_MOST,
          Column.LOWER_BOUND,
          Column.UPPER_BOUND,
          Column.LOG10_TOTAL,
          Column.ALGORITHM,
          Column.STATUS);

  /** {@code bytes} is the size of the files, which sets the number of tasks. */
  static JavaRDD<InstanceRows> of(JavaRDD<ResultRow> rows, long bytes, int cores) {
    int tasks = (int) Math.max(cores, bytes / BYTES_PER_TASK);
    JavaRDD<ResultRow> bounded =
        rows.filter(
            row -> row.get(Column.LOWER_BOUND) != null && row.get(Column.UPPER_BOUND) != null);
    return PackedShuffle.send(
            bounded,
            tasks,
            row -> QuestionKey.instance(row).hashCode(),
            (row, sent) -> {
              SENT.forEach(column -> sent.putText(row.text(column)));
              sent.putText(row.tags().getOrDefault(Field.ALTERNATIVE.toString(), ""));
            },
            InstanceRows::received)
        .mapPartitions(InstanceRows::group);
  }

  /** Every column arrives as text. */
  private static ResultRow received(ByteBuffer buffer) {
    ResultRow row = new ResultRow();
    for (Column column : SENT) {
      row.set(column, ByteWriter.getText(buffer));
    }
    String alternative = ByteWriter.getText(buffer);
    return RowTable.isTest(row)
        ? row.setTags(new TreeMap<>(Map.of(Field.ALTERNATIVE.toString(), alternative)))
        : row;
  }

  private static Iterator<InstanceRows> group(Iterator<ResultRow> received) {
    Map<String, InstanceRows> instances = new HashMap<>();
    received.forEachRemaining(
        row ->
            instances.computeIfAbsent(QuestionKey.instance(row), key -> describedBy(row)).add(row));
    return instances.values().iterator();
  }

  private static InstanceRows describedBy(ResultRow row) {
    return new InstanceRows(
        new TreeSet<>(),
        row.text(Column.PROBLEM),
        Double.parseDouble("0" + row.text(Column.SIZE)),
        new TreeMap<>(),
        new TreeSet<>(),
        row.text(Column.THRESHOLD).isEmpty()
            ? (row.text(Column.AT_LEAST).isEmpty() ? "" : row.text(Column.AT_LEAST) + " to ")
            : row.text(Column.AT_LEAST).isEmpty()
                ? "≤ "
                : row.text(Column.AT_MOST).isEmpty() ? "≥ " : "= ",
        RowTable.isOfProbabilities(row.text(Column.PROBLEM))
            && row.text(Column.LOG10_TOTAL).matches("0(\\.0)?"),
        RowTable.isTest(row) ? row.text(Column.PROBLEM) + ", " + RowTable.threshold(row) : "");
  }

  /** Equal records may have several. */
  String id() {
    return PageText.clipped(ids.first());
  }

  /** The ids under which to show the instance: its own if none was chosen, or else the chosen. */
  List<String> shownAs(Set<String> chosen) {
    return chosen.isEmpty() ? List.of(ids.first()) : ids.stream().filter(chosen::contains).toList();
  }

  private void add(ResultRow row) {
    ids.add(row.text(Column.ID));
    String from = row.text(Column.ALGORITHM) + " at epsilon " + row.text(Column.EPSILON);
    String limit = row.text(row.text(Column.AT_MOST).isEmpty() ? Column.AT_LEAST : Column.AT_MOST);
    BigDecimal threshold = limit.isEmpty() ? BigDecimal.ZERO : CommonBounds.parse(limit);
    byThreshold.merge(
        threshold,
        new CommonBounds(row.text(Column.LOWER_BOUND), from, row.text(Column.UPPER_BOUND), from, 1),
        CommonBounds::intersect);
    if (row.has(RowStatus.OK)) {
      answered.add(threshold);
    }
  }
}
