package org.countbound.spark.dataset;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.countbound.format.json.JsonValues;
import org.countbound.format.record.Advice;
import org.countbound.format.record.Field;
import org.countbound.format.record.InputRecord;
import org.countbound.format.record.Origin;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.Scalar;
import org.countbound.format.record.Slot;
import org.jspecify.annotations.Nullable;

/** Reads a Spark SQL row as an input record. */
public final class DatasetRecords {
  /** How {@code monotonically_increasing_id} packs a partition above a row number. */
  private static final int ROW_BITS = 33;

  private static final DateTimeFormatter WITHOUT_ZONE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT);

  private DatasetRecords() {}

  /** What is wrong with a table, if none of its columns can hold an instance. */
  public static Optional<String> lack(StructType table, Origin origin) {
    List<String> names = new ArrayList<>();
    Set<String> numbers = new HashSet<>();
    for (StructField column : table.fields()) {
      StructField[] parts =
          column.dataType() instanceof StructType inner && holdsRecord(column.name(), inner, origin)
              ? inner.fields()
              : new StructField[] {column};
      for (StructField part : parts) {
        names.add(origin.nameOf(part.name()));
        if (part.dataType() instanceof NumericType) {
          numbers.add(origin.nameOf(part.name()));
        }
      }
    }
    return Advice.onColumns(names, numbers::contains, origin);
  }

  private static boolean holdsRecord(String name, StructType struct, Origin origin) {
    return Field.mayHoldRecord(
        origin.nameOf(name), Arrays.stream(struct.fieldNames()).map(origin::nameOf));
  }

  /** {@code place} is the row's {@code monotonically_increasing_id}. */
  public static InputRecord read(String[] names, Row row, long place) {
    return read(
        names,
        row,
        new RecordBuilder(
            Origin.of("partition-" + (place >> ROW_BITS)), (place & ((1L << ROW_BITS) - 1)) + 1));
  }

  /** Fills a record that has been started. */
  public static InputRecord read(String[] names, Row row, RecordBuilder record) {
    return record.build(
        filled -> {
          StructField[] columns = row.schema().fields();
          for (int i = 0; i < names.length; i++) {
            pass(row.get(i), columns[i].dataType(), filled.member(names[i]));
          }
        });
  }

  /** A row is the Java API's way to see one of Scala's collections. */
  private static void pass(@Nullable Object value, DataType type, Slot slot) {
    if (value == null) {
      slot.absent();
    } else if (value instanceof Long || value instanceof Integer) {
      slot.whole(((Number) value).longValue());
    } else if (type instanceof ArrayType list) {
      Slot elements = slot.startList();
      Iterator<Object> rest = RowFactory.create(value).getList(0).iterator();
      while (rest.hasNext() && elements.wantsMore()) {
        pass(rest.next(), list.elementType(), elements);
      }
      slot.end();
    } else if (type instanceof MapType map) {
      Slot.Members members = slot.startObject();
      RowFactory.create(value)
          .getJavaMap(0)
          .forEach((key, own) -> pass(own, map.valueType(), members.member(scalarOf(key).text())));
      slot.end();
    } else if (type instanceof StructType struct) {
      Slot.Members members = slot.startObject();
      StructField[] fields = struct.fields();
      for (int i = 0; i < fields.length; i++) {
        pass(((Row) value).get(i), fields[i].dataType(), members.member(fields[i].name()));
      }
      slot.end();
    } else if (value instanceof Comparable<?> || !type.typeName().equals("variant")) {
      slot.scalar(scalarOf(value));
    } else {
      JsonValues.read(value.toString(), slot);
    }
  }

  /** As the same value reads from a Parquet file that Spark wrote, in any time zone. */
  private static Scalar scalarOf(Object value) {
    if (value instanceof Double wide) {
      return Scalar.of(wide.doubleValue());
    }
    if (value instanceof Float narrow) {
      return Scalar.of(narrow.floatValue());
    }
    if (value instanceof byte[] bytes) {
      return Scalar.ofBytes(bytes);
    }
    if (value instanceof Duration span) {
      return new Scalar(
          Long.toString(TimeUnit.MICROSECONDS.convert(span)), Scalar.Kind.MICROSECONDS);
    }
    if (value instanceof Timestamp time) {
      return Scalar.of(time.toInstant().toString());
    }
    if (value instanceof LocalDateTime time) {
      return Scalar.of(WITHOUT_ZONE.format(time));
    }
    return Scalar.of(
        value instanceof BigDecimal number ? number.toPlainString() : value.toString());
  }
}
