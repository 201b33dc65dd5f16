package org.countbound.format.record;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.countbound.format.CountText;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.jspecify.annotations.Nullable;

/** Makes a {@code sum} of a record's fields. */
final class SumBinding {
  private SumBinding() {}

  static Sum sum(Fields record) {
    if (record.has(Field.WEIGHTS) && record.has(Field.SETS)) {
      throw RecordFault.invalid("a sum has weights or sets, not both");
    }
    boolean ofSets =
        record.has(Field.SETS) || (record.mentions(Field.SETS) && !record.mentions(Field.WEIGHTS));
    Numbers numbers = record.amounts(ofSets ? Field.SETS : Field.WEIGHTS);
    int[] ends = ofSets ? record.list(Field.SETS).ends() : null;
    Sum.Builder sum = ends == null ? Sum.ofWeights(numbers) : Sum.ofSets(numbers, ends);
    record.number(Field.CHOOSE).map(SumBinding::items).ifPresent(sum::choose);
    perWeight(record, Field.MAX_COPIES, numbers.size()).ifPresent(sum::maxCopies);
    if (ends == null) {
      perWeight(record, Field.PROBABILITIES, numbers.size()).ifPresent(sum::probabilities);
    } else if (record.has(Field.PROBABILITIES)) {
      sum.probabilities(perEntry(record.listIfAny(Field.PROBABILITIES), ends));
    }
    addLimits(record, sum);
    return sum.build();
  }

  private static void addLimits(Fields record, Sum.Builder sum) {
    Optional<BigDecimal> atLeast = record.number(Field.AT_LEAST);
    Optional<BigDecimal> atMost = record.number(Field.AT_MOST);
    Optional<BigDecimal> equalTo = record.number(Field.EQUAL_TO);
    boolean hasSide = atLeast.isPresent() || atMost.isPresent();
    if (equalTo.isPresent() && hasSide) {
      throw RecordFault.invalid("equal_to cannot be combined with at_least or at_most");
    }
    atLeast.ifPresent(sum::atLeast);
    atMost.ifPresent(sum::atMost);
    equalTo.ifPresent(sum::equalTo);
    if (equalTo.isEmpty() && !hasSide) {
      sum.atMost(
          record.standIn(
              RecordFault.invalid(
                  "at_least, at_most or equal_to is missing"
                      + Advice.onOthers(record.others, Field.AT_MOST, Field.AT_LEAST)
                      + (record.mentions(Field.CAPACITY) || record.mentions(Field.BOUND)
                          ? "; a sum has no capacity or bound"
                          : ""))));
    }
  }

  /** A number of copies, as {@link Sum} takes it. */
  static BigDecimal copies(String text) {
    if (text.strip().equalsIgnoreCase("unbounded")) {
      return BigDecimal.valueOf(Sum.UNBOUNDED);
    }
    BigDecimal copies = NumberText.parse(text);
    if (copies.signum() < 0) {
      throw RecordFault.invalid(
          "is "
              + RecordFault.quote(text)
              + "; copies must be whole and not negative, or 'unbounded'");
    }
    return copies;
  }

  private static long items(BigDecimal items) {
    if (items.signum() < 0
        || items.stripTrailingZeros().scale() > 0
        || items.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw RecordFault.invalid(
          "choose is "
              + RecordFault.quote(items.toString())
              + ", but must be a whole number from 0 to "
              + Long.MAX_VALUE);
    }
    return items.longValueExact();
  }

  private static Optional<Numbers> perWeight(Fields record, Field field, int size) {
    NumberList list = record.listIfAny(field);
    if (list == null) {
      return record
          .number(field)
          .map(one -> InputLimits.checkShared(field, Numbers.of(List.of(one)), size));
    }
    Numbers numbers = list.numbers();
    if (list.depth() > 1) {
      throw RecordFault.invalid(field + " is a list of lists, not " + field.shape());
    }
    if (numbers.size() != size) {
      throw RecordFault.invalid(
          "%s has %s, but weights has %s"
              .formatted(field, CountText.counted(numbers.size(), "number"), size));
    }
    return Optional.of(numbers);
  }

  private static Numbers perEntry(@Nullable NumberList chances, int[] ends) {
    if (chances == null) {
      throw RecordFault.invalid("probabilities must be a list for each set, or one list for all");
    }
    Numbers given = chances.numbers();
    boolean shared = chances.depth() < 2;
    int[] own = chances.ends();
    if (!shared && own.length != ends.length) {
      throw RecordFault.invalid(
          "probabilities has "
              + CountText.counted(own.length, "list")
              + ", but sets has "
              + ends.length);
    }
    InputLimits.checkShared(Field.PROBABILITIES, given, shared ? ends.length : 0);
    Numbers.Builder all = new Numbers.Builder();
    for (int set = 0; set < ends.length; set++) {
      int first = shared || set == 0 ? 0 : own[set - 1];
      int count = (shared ? given.size() : own[set]) - first;
      int entries = ends[set] - (set == 0 ? 0 : ends[set - 1]);
      if (count != entries) {
        throw RecordFault.invalid(
            "probabilities%s has %s, but sets[%s] has %s"
                .formatted(
                    shared ? "" : "[" + set + "]",
                    CountText.counted(count, "number"),
                    set,
                    entries));
      }
      IntStream.range(first, first + count).forEach(i -> all.add(given.get(i)));
    }
    return all.build();
  }
}
