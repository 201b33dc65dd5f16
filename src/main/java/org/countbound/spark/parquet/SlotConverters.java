package org.countbound.spark.parquet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.countbound.format.record.Field;
import org.countbound.format.record.Scalar;
import org.countbound.format.record.Slot;

/**
 * Converters that pass Parquet's values to slots, as scalars, lists and objects. Writers name and
 * annotate their list groups in several ways, so repetition is trusted first.
 */
final class SlotConverters {
  private final Map<PrimitiveType, Scalar.Kind> units;

  SlotConverters(Map<PrimitiveType, Scalar.Kind> units) {
    this.units = units;
  }

  static boolean isRepeated(Type type) {
    return type.isRepetition(Type.Repetition.REPEATED);
  }

  /** Whether a group holds a list, or the list of a map's entries. */
  static boolean isList(GroupType group) {
    return group.getFieldCount() == 1
        && isRepeated(group.getType(0))
        && (group.getLogicalTypeAnnotation() instanceof ListLogicalTypeAnnotation
            || Field.named(group.getFieldName(0)) == null);
  }

  private static boolean isMap(GroupType group) {
    return (group.getLogicalTypeAnnotation() instanceof MapLogicalTypeAnnotation
            || group.getLogicalTypeAnnotation() instanceof MapKeyValueTypeAnnotation)
        && !group.getType(0).isPrimitive()
        && group.getType(0).asGroupType().getFieldCount() == 2
        && group.getType(0).asGroupType().getType(0).isPrimitive();
  }

  /** Whether a group has no meaning but to hold the element of a list. */
  private static boolean isWrapper(GroupType group) {
    if (group.getFieldCount() != 1 || isRepeated(group.getType(0))) {
      return false;
    }
    String child = group.getFieldName(0);
    return child.matches("element|item|array(?:_element)?")
        || (isRepeated(group)
            && !group.getName().matches("array|.*_tuple")
            && !(group.getType(0).isPrimitive() && Field.ofItems(child) == Field.WEIGHTS));
  }

  /** Converts one value of a type. {@code target} is asked for its slot once, unless it is null. */
  Converter value(Type type, Supplier<Slot> target) {
    if (type.isPrimitive()) {
      return new ScalarConverter(type.asPrimitiveType(), units.get(type.asPrimitiveType()), target);
    }
    GroupType group = type.asGroupType();
    if (isWrapper(group)) {
      return new OptionalValue(group.getType(0), target).within();
    }
    Open open = new Open(target);
    if (!isList(group)) {
      return struct(group.getFields(), open);
    }
    if (isMap(group)) {
      return new CallbackGroupConverter(
          List.of(entry(group.getType(0).asGroupType(), open)), open::startObject, open::end);
    }
    return new CallbackGroupConverter(
        List.of(value(group.getType(0), () -> open.elements)), open::startList, open::end);
  }

  /** Converts the members of a structure, or the columns of a row. */
  GroupConverter struct(List<Type> members, Supplier<Slot> target) {
    return struct(members, new Open(target));
  }

  private GroupConverter struct(List<Type> members, Open struct) {
    List<Converter> converters = new ArrayList<>();
    List<Runnable> atStart = new ArrayList<>(List.of(struct::startObject));
    List<Runnable> atEnd = new ArrayList<>();
    for (Type member : members) {
      Supplier<Slot> slot = () -> struct.members.member(member.getName());
      if (isRepeated(member)) {
        // A bare repeated field has no null, so it is a list even if nothing comes.
        Open list = new Open(slot);
        converters.add(value(member, () -> list.elements));
        atStart.add(list::startList);
        atEnd.add(list::end);
      } else {
        OptionalValue value = new OptionalValue(member, slot);
        converters.add(value.converter);
        atStart.add(value::start);
        atEnd.add(value::end);
      }
    }
    atEnd.add(struct::end);
    return new CallbackGroupConverter(
        converters, () -> atStart.forEach(Runnable::run), () -> atEnd.forEach(Runnable::run));
  }

  private Converter entry(GroupType entry, Open map) {
    String[] key = {""};
    OptionalValue value = new OptionalValue(entry.getType(1), () -> map.members.member(key[0]));
    return new CallbackGroupConverter(
        List.of(value(entry.getType(0), () -> given -> key[0] = given.text()), value.converter),
        value::start,
        value::end);
  }

  /** A list or object that is being read. */
  private static final class Open {
    private final Supplier<Slot> target;
    private Slot slot = Slot.IGNORED;
    private Slot elements = Slot.IGNORED;
    private Slot.Members members = key -> Slot.IGNORED;

    Open(Supplier<Slot> target) {
      this.target = target;
    }

    void startList() {
      slot = target.get();
      elements = slot.startList();
    }

    void startObject() {
      slot = target.get();
      members = slot.startObject();
    }

    void end() {
      slot.end();
    }
  }

  /** Parquet says nothing of a null, so it shows only when the group around it ends. */
  private final class OptionalValue {
    private final Supplier<Slot> target;
    private final Converter converter;
    private boolean came;

    OptionalValue(Type type, Supplier<Slot> target) {
      this.target = target;
      converter =
          value(
              type,
              () -> {
                came = true;
                return target.get();
              });
    }

    Converter within() {
      return new CallbackGroupConverter(List.of(converter), this::start, this::end);
    }

    void start() {
      came = false;
    }

    void end() {
      if (!came) {
        target.get().absent();
      }
    }
  }
}
