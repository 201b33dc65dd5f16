package org.countbound.spark.parquet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.PrimitiveType;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.Scalar;

/**
 * The units of a file's columns of time. Parquet has no type for a duration, or for a time in
 * seconds, so Arrow's writers store plain integers and keep the unit in a schema of their own.
 */
final class ArrowUnits {
  /** In the order of Arrow's numbers for them. */
  private static final List<Scalar.Kind> UNITS =
      List.of(
          Scalar.Kind.SECONDS,
          Scalar.Kind.MILLISECONDS,
          Scalar.Kind.MICROSECONDS,
          Scalar.Kind.NANOSECONDS);

  private static final int CONTINUATION = -1;

  private ArrowUnits() {}

  /** The unit of each leaf that has one. */
  static Map<PrimitiveType, Scalar.Kind> of(FileMetaData file) {
    IdentityHashMap<PrimitiveType, Scalar.Kind> units = new IdentityHashMap<>();
    String encoded = file.getKeyValueMetaData().get("ARROW:schema");
    List<ColumnDescriptor> columns = file.getSchema().getColumns();
    List<Optional<Scalar.Kind>> leaves =
        encoded == null ? List.of() : leaves(encoded, columns.size());
    // A tool that rewrites a file may keep a schema that no longer describes it.
    for (int i = 0; leaves.size() == columns.size() && i < leaves.size(); i++) {
      PrimitiveType column = columns.get(i).getPrimitiveType();
      leaves.get(i).ifPresent(unit -> units.put(column, unit));
    }
    return units;
  }

  /** Only the tables of the schema are read, since Spark's Arrow may not know its newer types. */
  private static List<Optional<Scalar.Kind>> leaves(String encoded, int most) {
    List<Optional<Scalar.Kind>> leaves = new ArrayList<>();
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getMimeDecoder().decode(encoded));
      bytes.position(bytes.getInt(0) == CONTINUATION ? 2 * Integer.BYTES : Integer.BYTES);
      Schema schema = new Schema();
      Message.getRootAsMessage(bytes).header(schema);
      for (int i = 0; i < schema.fieldsLength() && leaves.size() <= most; i++) {
        addLeaves(schema.fields(i), 0, leaves, most);
      }
      return leaves;
    } catch (IllegalArgumentException | IndexOutOfBoundsException | NullPointerException damaged) {
      return List.of();
    }
  }

  private static void addLeaves(
      Field field, int depth, List<Optional<Scalar.Kind>> leaves, int most) {
    if (field.childrenLength() <= 0 || depth > InputLimits.NESTING) {
      leaves.add(unit(field).map(UNITS::get));
      return;
    }
    for (int i = 0; i < field.childrenLength() && leaves.size() <= most; i++) {
      addLeaves(field.children(i), depth + 1, leaves, most);
    }
  }

  private static Optional<Short> unit(Field field) {
    return switch (field.typeType()) {
      case Type.Duration -> Optional.of(((Duration) field.type(new Duration())).unit());
      case Type.Time -> Optional.of(((Time) field.type(new Time())).unit());
      case Type.Timestamp -> Optional.of(((Timestamp) field.type(new Timestamp())).unit());
      default -> Optional.empty();
    };
  }
}
