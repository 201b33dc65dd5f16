package org.countbound.spark.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.countbound.format.record.Field;
import org.countbound.study.generate.GeneratedRecord;

/**
 * Generated instances as Parquet. Every file has the columns of all problems, so any reader can
 * join them.
 */
public final class ParquetInstances {
  private static final List<Field> NUMERIC =
      List.of(
          Field.WEIGHTS,
          Field.CAPACITY,
          Field.SETS,
          Field.BOUND,
          Field.ROW_SUMS,
          Field.COLUMN_SUMS);

  private static final MessageType SCHEMA =
      new MessageType(
          "instance",
          Stream.of(
                  Stream.of(Field.ID, Field.PROBLEM)
                      .<Type>map(
                          field ->
                              Types.optional(PrimitiveTypeName.BINARY)
                                  .as(LogicalTypeAnnotation.stringType())
                                  .named(field.toString())),
                  NUMERIC.stream().map(field -> numbers(field.toString(), field.depth())),
                  Stream.of(ParquetSink.textMap(Field.TAGS.toString())),
                  Stream.of(
                          Field.AT_LEAST,
                          Field.AT_MOST,
                          Field.EQUAL_TO,
                          Field.CHOOSE,
                          Field.MAX_COPIES)
                      .map(field -> numbers(field.toString(), field.mostDepth())),
                  Stream.<Type>of(
                      Types.optionalList()
                          .optionalElement(PrimitiveTypeName.DOUBLE)
                          .named(Field.PROBABILITIES.toString())))
              .flatMap(types -> types)
              .toList());

  private ParquetInstances() {}

  private static Type numbers(String name, int depth) {
    return depth == 0
        ? Types.optional(PrimitiveTypeName.INT64).named(name)
        : Types.optionalList().element(numbers("element", depth - 1)).named(name);
  }

  public static void write(
      Iterator<GeneratedRecord> records, OutputStream out, Configuration configuration)
      throws IOException {
    try (ParquetWriter<GeneratedRecord> writer =
        new ParquetSink<>(out, configuration, SCHEMA, ParquetInstances::writeFields).build()) {
      while (records.hasNext()) {
        writer.write(records.next());
      }
    }
  }

  private static void writeFields(GeneratedRecord record, RecordConsumer out) {
    field(out, Field.ID, () -> ParquetSink.addText(out, record.id()));
    field(
        out, Field.PROBLEM, () -> ParquetSink.addText(out, record.instance().problem().toString()));
    // Parquet wants the fields in the order of the schema.
    Map<Boolean, List<Map.Entry<Field, Object>>> late =
        record.fields().entrySet().stream()
            .collect(Collectors.partitioningBy(entry -> !NUMERIC.contains(entry.getKey())));
    late.getOrDefault(false, List.of())
        .forEach(entry -> field(out, entry.getKey(), () -> add(out, entry.getValue())));
    field(out, Field.TAGS, () -> ParquetSink.addTextMap(out, record.tags()));
    late.getOrDefault(true, List.of())
        .forEach(entry -> field(out, entry.getKey(), () -> add(out, entry.getValue())));
  }

  private static void field(RecordConsumer out, Field field, Runnable contents) {
    ParquetSink.field(out, field.toString(), SCHEMA.getFieldIndex(field.toString()), contents);
  }

  private static void add(RecordConsumer out, Object value) {
    if (value instanceof long[] numbers) {
      addList(out, numbers.length, i -> out.addLong(numbers[i]));
    } else if (value instanceof double[] numbers) {
      addList(out, numbers.length, i -> out.addDouble(numbers[i]));
    } else if (value instanceof long[][] lists) {
      addList(out, lists.length, i -> add(out, lists[i]));
    } else {
      out.addLong((Long) value);
    }
  }

  /** Generated lists are never empty. */
  private static void addList(RecordConsumer out, int length, IntConsumer element) {
    ParquetSink.group(
        out,
        () ->
            ParquetSink.field(
                out,
                "list",
                0,
                () -> {
                  for (int i = 0; i < length; i++) {
                    out.startGroup();
                    out.startField("element", 0);
                    element.accept(i);
                    out.endField("element", 0);
                    out.endGroup();
                  }
                }));
  }
}
