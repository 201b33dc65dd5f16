package org.countbound.format.record;

import org.jspecify.annotations.Nullable;

/** Tags as a list of objects with a key and a value, which is how polars writes a map. */
final class TagPairs implements Slot {
  private final Entries record;
  private @Nullable Scalar key;
  private @Nullable Scalar value;
  private boolean isPair;

  TagPairs(Entries record) {
    this.record = record;
  }

  @Override
  public void scalar(Scalar element) {}

  @Override
  public Members startObject() {
    isPair = true;
    return side -> {
      isPair &= side.equals("key") || side.equals("value");
      return side.equals("key") ? given -> key = given : given -> value = given;
    };
  }

  @Override
  public void end() {
    if (isPair && key != null && value != null) {
      record.tag(key.text()).scalar(value);
    }
    key = null;
    value = null;
  }
}
