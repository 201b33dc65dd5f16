package org.countbound.spark.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.function.Supplier;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntervalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.countbound.format.record.Scalar;
import org.countbound.format.record.Slot;
import org.jspecify.annotations.Nullable;

/** Passes on a primitive by its logical type, with every digit. */
final class ScalarConverter extends PrimitiveConverter {
  private final PrimitiveType type;
  private final @Nullable LogicalTypeAnnotation logical;
  private final Scalar.@Nullable Kind unit;
  private final boolean signedInteger;
  private final Supplier<Slot> target;

  /** {@code unit} is that of a plain integer which stands for a time. */
  ScalarConverter(PrimitiveType type, Scalar.@Nullable Kind unit, Supplier<Slot> target) {
    this.type = type;
    this.unit = unit;
    this.target = target;
    logical = type.getLogicalTypeAnnotation();
    signedInteger =
        logical == null
            || (logical instanceof IntLogicalTypeAnnotation integer && integer.isSigned());
  }

  /** Whether a column holds one number in each row. */
  static boolean isNumber(Type column) {
    if (!column.isPrimitive() || column.isRepetition(Type.Repetition.REPEATED)) {
      return false;
    }
    return switch (column.asPrimitiveType().getPrimitiveTypeName()) {
      case INT32, INT64, FLOAT, DOUBLE -> true;
      default -> column.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation;
    };
  }

  @Override
  public void addInt(int value) {
    if (signedInteger || logical instanceof DecimalLogicalTypeAnnotation) {
      addLong(value);
    } else if (logical instanceof IntLogicalTypeAnnotation) {
      target.get().whole(Integer.toUnsignedLong(value));
    } else {
      target.get().text(type.stringifier().stringify(value));
    }
  }

  @Override
  public void addLong(long value) {
    Slot slot = target.get();
    if (signedInteger && unit == null) {
      slot.whole(value);
    } else if (signedInteger && unit != null) {
      slot.scalar(new Scalar(Long.toString(value), unit));
    } else if (logical instanceof IntLogicalTypeAnnotation) {
      slot.text(Long.toUnsignedString(value));
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      slot.text(BigDecimal.valueOf(value, decimal.getScale()).toPlainString());
    } else {
      slot.text(type.stringifier().stringify(value));
    }
  }

  @Override
  public void addFloat(float value) {
    target.get().scalar(Scalar.of(value));
  }

  @Override
  public void addDouble(double value) {
    Slot slot = target.get();
    if (slot.wantsMore()) {
      slot.scalar(Scalar.of(value));
    }
  }

  @Override
  public void addBoolean(boolean value) {
    target.get().text(Boolean.toString(value));
  }

  @Override
  public void addBinary(Binary value) {
    target.get().scalar(scalarOf(value));
  }

  private Scalar scalarOf(Binary value) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal && value.length() > 0) {
      return Scalar.of(
          new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()).toPlainString());
    }
    if (logical instanceof UUIDLogicalTypeAnnotation
        || logical instanceof IntervalLogicalTypeAnnotation) {
      return Scalar.of(type.stringifier().stringify(value));
    }
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY) {
      Scalar text = Scalar.ofBytes(value.getBytes());
      return logical == null || text.kind() == Scalar.Kind.TEXT
          ? text
          : new Scalar(text.text(), Scalar.Kind.BROKEN_TEXT);
    }
    ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      return Scalar.of(legacyTimestamp(bytes));
    }
    // The Parquet of Spark 3.5 has no class for this type.
    return String.valueOf(logical).equals("FLOAT16")
        ? Scalar.ofHalf(bytes.getShort())
        : Scalar.ofRawBytes(value.getBytes());
  }

  /** Nanoseconds within a Julian day, then the day. */
  private static String legacyTimestamp(ByteBuffer bytes) {
    long julianDayOfEpoch = 2_440_588;
    long nanos = bytes.getLong();
    return Instant.ofEpochSecond((bytes.getInt() - julianDayOfEpoch) * 86_400, nanos).toString();
  }
}
