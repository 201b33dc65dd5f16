package org.countbound.engine.form;

import java.util.function.Function;
import org.countbound.engine.core.Subject;

/**
 * An instance in normal form, which has a choice left to make. Choose by its kind with {@link
 * #match} alone, so that a new kind fails to compile until it is handled.
 */
public sealed interface Form extends Subject permits StagedForm, TableForm, GeneralForm {

  /** No less than log2 of the number of all combinations. */
  long totalBits();

  <R> R match(
      Function<SumForm, R> narrow,
      Function<WideSumForm, R> wide,
      Function<TableForm, R> table,
      Function<GeneralForm, R> general);

  default <R> R match(
      Function<StagedForm, R> staged,
      Function<TableForm, R> table,
      Function<GeneralForm, R> general) {
    return match(staged::apply, staged::apply, table, general);
  }

  @Override
  default String summary() {
    return match(
        narrow ->
            "%s stages of %s values, with a limit of %s bits"
                .formatted(
                    narrow.stages().size(),
                    narrow.valueCount(),
                    Long.SIZE - Long.numberOfLeadingZeros(narrow.limit())),
        wide ->
            "%s wide stages, with a limit of %s bits"
                .formatted(wide.stages().size(), wide.limit().bitLength()),
        table ->
            "two rows of %s columns, with a row sum of %s bits"
                .formatted(table.columns().size(), table.target().bitLength()),
        general ->
            "%s stages and %s ranges, with %s of %s bits%s"
                .formatted(
                    general.stages().size(),
                    general.ranges().size(),
                    general.least().signum() > 0 ? "a window" : "a limit",
                    general.limit().bitLength(),
                    general.isSized() ? " and " + general.taken() + " items taken" : ""));
  }
}
