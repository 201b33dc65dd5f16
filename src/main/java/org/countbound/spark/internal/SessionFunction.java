package org.countbound.spark.internal;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Adds a function to a session. Spark's Java API has no way to register a function of any struct
 * and an optional argument, and the types beneath it differ between Spark 3.5 and 4, so this goes
 * by reflection.
 *
 * @param remoteCall the same function on plain rows, for a client of Spark Connect
 */
public record SessionFunction(
    UnboundFunction function, String usage, DataType result, Body remoteCall) {
  private static final String SOURCE = "java_udf";

  public void register(SparkSession spark) {
    try {
      Object registry = registry(spark);
      if (registry == null) {
        RetryGuard.protect(spark);
        spark.udf().register(function.name(), remoteFunction());
        return;
      }
      Object builder = proxy(arguments -> expression(arguments[0]), scalaFunction(1));
      registry
          .getClass()
          .getMethod("createOrReplaceTempFunction", String.class, scalaFunction(1), String.class)
          .invoke(registry, function.name(), builder, SOURCE);
      describe(registry, builder);
    } catch (ReflectiveOperationException otherSpark) {
      throw new UnsupportedOperationException(
          "this Spark cannot register the function; use CountboundCatalog", otherSpark);
    }
  }

  /** Registers it again with its usage, under whatever full name this Spark has given it. */
  private void describe(Object registry, Object builder) throws ReflectiveOperationException {
    String name = function.name();

    ExpressionInfo info =
        new ExpressionInfo(
            function.getClass().getName(), null, name, usage, "", "", "", "", "", "", SOURCE);
    Method register =
        registry
            .getClass()
            .getMethod(
                "registerFunction",
                FunctionIdentifier.class,
                ExpressionInfo.class,
                scalaFunction(1));
    Object all = registry.getClass().getMethod("listFunction").invoke(registry);
    for (FunctionIdentifier known : RowFactory.create(all).<FunctionIdentifier>getList(0)) {
      if (List.of(name, "system.session." + name).contains(known.unquotedString())) {
        register.invoke(registry, known, info, builder);
      }
    }
  }

  /** A client of Spark Connect has none. */
  private static @Nullable Object registry(SparkSession spark) {
    try {
      return spark.sessionState().functionRegistry();
    } catch (RuntimeException | LinkageError remoteSession) {
      return null;
    }
  }

  /** What Spark makes of a catalog's function. */
  private Object expression(@Nullable Object children) throws ReflectiveOperationException {
    StructType types = new StructType();
    for (Expression child : RowFactory.create(children).<Expression>getList(0)) {
      types = types.add("argument", child.dataType());
    }
    return ApplyFunctionExpression.class.getConstructors()[0].newInstance(
        function.bind(types), children);
  }

  /**
   * Spark just casts a function to the interface for as many arguments as the query gives. So a
   * function of none, whose arguments are never checked, gets a body that takes one or two.
   */
  private UserDefinedFunction remoteFunction() throws ReflectiveOperationException {
    UserDefinedFunction remote = functions.udf((UDF0<Boolean>) () -> true, result);
    Field held = remote.getClass().getDeclaredField("f");
    held.setAccessible(true);
    held.set(remote, proxy(remoteCall, scalaFunction(1), scalaFunction(2)));
    return remote;
  }

  private static Class<?> scalaFunction(int arguments) throws ClassNotFoundException {
    return SessionFunction.class.getClassLoader().loadClass("scala.Function" + arguments);
  }

  private static Object proxy(Body body, Class<?>... interfaces) {
    return Proxy.newProxyInstance(SessionFunction.class.getClassLoader(), interfaces, body);
  }

  /** The body of one of Scala's functions. */
  public interface Body extends InvocationHandler, Serializable {
    @Nullable Object apply(@Nullable Object[] arguments) throws ReflectiveOperationException;

    @Override
    default @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments)
        throws ReflectiveOperationException {
      return switch (method.getName()) {
        case "apply" -> apply(arguments);
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        case "toString" -> "countbound";
        default -> throw new UnsupportedOperationException(method.getName());
      };
    }
  }
}
