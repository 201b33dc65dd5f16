package org.countbound.spark.internal;

import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Values in the form that Spark's functions take and give. A Spark Connect client lacks these
 * classes.
 */
public final class InternalValues {
  private InternalValues() {}

  /** Of numbers, truth values, texts and maps of texts. */
  public static Object struct(Stream<?> values) {
    return new GenericInternalRow(values.map(InternalValues::of).toArray());
  }

  public static Object array(Stream<?> values) {
    return arrayData(values);
  }

  /** An internal value as a row holds it. */
  public static Object external(Object value, DataType type) {
    return CatalystTypeConverters.convertToScala(value, type);
  }

  private static GenericArrayData arrayData(Stream<?> values) {
    return new GenericArrayData(values.map(InternalValues::of).toArray());
  }

  private static @Nullable Object of(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return new ArrayBasedMapData(
          arrayData(map.keySet().stream()), arrayData(map.values().stream()));
    }
    return value instanceof String text ? UTF8String.fromString(text) : value;
  }
}
