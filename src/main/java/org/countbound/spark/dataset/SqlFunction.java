package org.countbound.spark.dataset;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.countbound.format.UserError;
import org.countbound.format.result.ResultRow;
import org.countbound.spark.internal.InternalValues;
import org.countbound.spark.internal.RetryGuard;
import org.countbound.spark.internal.SessionFunction;
import org.jspecify.annotations.Nullable;

/**
 * A function of a struct and, if wanted, options. It checks their types when a query is analysed.
 *
 * @param isGrid whether it gives an array of results, in place of one
 * @param isMovable whether Spark may copy and move a call. It must be, to stand within an aggregate
 */
public record SqlFunction(String name, boolean isGrid, boolean isMovable)
    implements UnboundFunction, Serializable {
  public static final List<SqlFunction> IN_CATALOG =
      List.of(new SqlFunction("bounds", false, false), new SqlFunction("grid", true, false));

  static final SqlFunction REGISTERED = new SqlFunction("countbound", false, true);

  @Override
  public String description() {
    return (isMovable ? "" : "countbound.")
        + name
        + "(struct(weights, capacity), named_struct('epsilon', 0.001))";
  }

  /** Spark reports an {@link UnsupportedOperationException} as a mistake in the query. */
  @Override
  public BoundFunction bind(StructType arguments) {
    DataType[] types =
        Arrays.stream(arguments.fields()).map(StructField::dataType).toArray(DataType[]::new);
    if (types.length == 0
        || types.length > 2
        || !(types[0] instanceof StructType || types[0] instanceof NullType)) {
      throw misuse("the first argument must be a struct, and only options may follow it");
    }
    if (types.length == 2 && types[1] instanceof StructType options) {
      try {
        Arrays.stream(options.fieldNames()).forEach(CallOptions::setting);
      } catch (IllegalArgumentException unknown) {
        throw misuse(UserError.describe(unknown));
      }
    } else if (types.length == 2
        && !(types[1] instanceof MapType || types[1] instanceof NullType)) {
      throw misuse("the second argument must be a map or a struct");
    }
    RetryGuard.protect(SparkSession.active());
    return new Bound(this, List.of(types));
  }

  /** Adds the function {@code countbound} to a session. */
  public static void register(SparkSession spark) {
    String usage =
        REGISTERED.description()
            + " - Certain bounds on the count of an instance, as a struct of the result columns."
            + " The options may be left out.";
    new SessionFunction(REGISTERED, usage, DatasetRows.SCHEMA_WITH_MAP, SqlFunction::remoteCall)
        .register(spark);
  }

  private static @Nullable Object remoteCall(@Nullable Object[] arguments) {
    if (arguments[0] instanceof Row record) {
      return DatasetRows.rowWithMap(
          SqlCall.rows(REGISTERED, record, arguments.length > 1 ? arguments[1] : null).get(0));
    }
    if (arguments[0] != null) {
      throw REGISTERED.misuse("the first argument must be a struct");
    }
    return null;
  }

  private UnsupportedOperationException misuse(String mistake) {
    return new UnsupportedOperationException(mistake + ", as in " + description());
  }

  /** A call, on Spark's internal rows. Spark finds cached and grouped calls by their equality. */
  private record Bound(SqlFunction function, List<DataType> types)
      implements ScalarFunction<Object> {
    @Override
    public DataType[] inputTypes() {
      return types.toArray(DataType[]::new);
    }

    @Override
    public String name() {
      return function.name;
    }

    @Override
    public String canonicalName() {
      return "countbound." + function.name;
    }

    @Override
    public boolean isDeterministic() {
      return function.isMovable;
    }

    @Override
    public DataType resultType() {
      return function.isGrid
          ? DataTypes.createArrayType(DatasetRows.SCHEMA_WITH_MAP)
          : DatasetRows.SCHEMA_WITH_MAP;
    }

    @Override
    public @Nullable Object produceResult(InternalRow input) {
      if (!(argument(input, 0) instanceof Row record)) {
        return null;
      }
      List<ResultRow> rows = SqlCall.rows(function, record, argument(input, 1));
      return function.isGrid
          ? InternalValues.array(rows.stream().map(DatasetRows::internal))
          : DatasetRows.internal(rows.get(0));
    }

    private @Nullable Object argument(InternalRow input, int index) {
      return index >= types.size() || input.isNullAt(index)
          ? null
          : InternalValues.external(input.get(index, types.get(index)), types.get(index));
    }
  }
}
