package org.countbound.format.sheet;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.countbound.format.record.Field;
import org.countbound.format.record.RecordBuilder;
import org.countbound.format.record.RecordFault;
import org.jspecify.annotations.Nullable;

/** A sheet with one item in each row. */
final class ItemSheet extends GatheredSheet {
  private final List<@Nullable Field> perItem = new ArrayList<>();
  private final int weightColumn;
  private final List<Integer> labelColumns = new ArrayList<>();
  private final Map<String, BigDecimal> sums = new HashMap<>();
  private BigDecimal sumOfAll = BigDecimal.ZERO;

  ItemSheet(Header header) {
    super(header, "items");
    header.names.forEach(name -> perItem.add(Field.ofItems(name)));
    weightColumn = perItem.indexOf(Field.WEIGHTS);
    for (int i = 0; i < perItem.size(); i++) {
      if (i != weightColumn && Field.named(header.names.get(i)) != Field.PROBLEM) {
        labelColumns.add(i);
      }
    }
  }

  @Override
  boolean holdsData(int column) {
    return perItem.get(column) != null;
  }

  @Override
  void checkColumns() {
    if (perItem.stream()
        .anyMatch(field -> field != null && Collections.frequency(perItem, field) > 1)) {
      throw RecordFault.invalid(
          "two columns could hold the same property of an item, such as its weight; keep one");
    }
  }

  @Override
  ItemRows start(RecordBuilder record) {
    return new ItemRows(header, perItem, labelColumns, instanceColumn, record);
  }

  @Override
  void add(Row row) {
    BigDecimal weight = header.numberOrNull(row.cell(weightColumn));
    BigDecimal sum = sums.get(current);
    boolean addsUp =
        weight != null
            && sum != null
            && (WeightSigns.agree(sum, weight) || WeightSigns.agree(sumOfAll, weight));
    Optional<String> total =
        labelColumns.stream()
            .map(row::cell)
            .filter(label -> addsUp && Totals.mayBeTotal(label) && !instances.containsKey(label))
            .findFirst();
    if (total.isEmpty()) {
      super.add(row);
      if (weight != null) {
        sums.merge(
            requireNonNull(current),
            weight,
            (one, other) -> one.add(other, MathContext.DECIMAL128));
        sumOfAll = sumOfAll.add(weight, MathContext.DECIMAL128);
      }
    } else if (!Totals.isTotal(total.get())
        // A subtotal is named after its instance.
        && !instances.containsKey(total.get().replaceFirst("(?i) total$", ""))) {
      requireNonNull(instances.get(current))
          .doubt(
              "the row " + RecordFault.quote(total.get()) + " is taken as a total, and left out");
    }
  }
}
