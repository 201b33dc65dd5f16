package org.countbound.format.sheet;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.format.record.Note;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;

/** A row or a column of a cross-table. */
record Strip(String label, List<BigDecimal> cells) {
  static List<BigDecimal> across(List<Strip> strips, int place) {
    return strips.stream().map(strip -> strip.cells.get(place)).toList();
  }

  /** Whether numbers go up or down by one, from 0 or 1 or among years, as labels do. */
  static boolean isRun(List<BigDecimal> cells) {
    double least = cells.stream().mapToDouble(BigDecimal::doubleValue).min().orElse(0);
    List<Double> steps = steps(cells).distinct().toList();
    return (steps.equals(List.of(1.0)) || steps.equals(List.of(-1.0)))
        && (least <= 1 || (least >= 1900 && least <= 2100));
  }

  static boolean isRising(List<BigDecimal> cells) {
    return steps(cells).allMatch(step -> step > 0);
  }

  /**
   * Whether the labels are a data frame's own row numbers, which leaves the true ones to be found.
   */
  static boolean isNumbered(List<Strip> rows) {
    return IntStream.of(0, 1)
        .anyMatch(
            first ->
                IntStream.range(0, rows.size())
                    .allMatch(i -> rows.get(i).label.equals(String.valueOf(first + i))));
  }

  private static Stream<Double> steps(List<BigDecimal> cells) {
    return IntStream.range(1, cells.size())
        .mapToObj(i -> cells.get(i).subtract(cells.get(i - 1)).doubleValue());
  }

  static List<Strip> withoutTotals(List<Strip> strips, String kind, RecordBuilder record) {
    List<Strip> plain = strips.stream().filter(strip -> !Totals.mayBeMargin(strip.label)).toList();
    List<Strip> counts = new ArrayList<>();
    for (Strip strip : strips) {
      boolean labelled = Totals.mayBeMargin(strip.label);
      if (labelled && addUpTo(plain, strip)) {
        continue;
      }
      if (Totals.isTotal(strip.label)) {
        throw RecordFault.invalid(
            "the %s %s is not the sum of the others; correct, remove or rename it"
                .formatted(kind, RecordFault.quote(strip.label)));
      }
      if (labelled) {
        record.note(
            Note.DOUBT,
            "the %s %s is taken as counts, since it is not the sum of the others"
                .formatted(kind, RecordFault.quote(strip.label)));
      }
      counts.add(strip);
    }
    int size = counts.size();
    if (size == strips.size()
        && size > 2
        && counts.get(size - 1).cells.stream().anyMatch(cell -> cell.signum() != 0)
        && addUpTo(counts.subList(0, size - 1), counts.get(size - 1))) {
      throw RecordFault.invalid(
          "the last "
              + kind
              + " could be counts or totals, since it is the sum of the others; label it Total, or"
              + " if it holds counts, move it to another place");
    }
    return counts;
  }

  private static boolean addUpTo(List<Strip> strips, Strip total) {
    return IntStream.range(0, total.cells.size())
        .allMatch(
            i ->
                across(strips, i).stream()
                        .reduce(BigDecimal.ZERO, BigDecimal::add)
                        .compareTo(total.cells.get(i))
                    == 0);
  }
}
