package org.countbound.spark.parquet;

import java.util.List;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;

/**
 * A converter for a Parquet group: its children's converters, and what to do at its start and end.
 */
final class CallbackGroupConverter extends GroupConverter {
  static final Runnable NOTHING = () -> {};

  private final Converter[] children;
  private final Runnable onStart;
  private final Runnable onEnd;

  CallbackGroupConverter(List<? extends Converter> children, Runnable onStart, Runnable onEnd) {
    this.children = children.toArray(Converter[]::new);
    this.onStart = onStart;
    this.onEnd = onEnd;
  }

  CallbackGroupConverter(List<? extends Converter> children) {
    this(children, NOTHING, NOTHING);
  }

  @Override
  public Converter getConverter(int index) {
    return children[index];
  }

  @Override
  public void start() {
    onStart.run();
  }

  @Override
  public void end() {
    onEnd.run();
  }
}
