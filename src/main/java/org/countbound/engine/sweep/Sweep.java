package org.countbound.engine.sweep;

import java.util.List;
import java.util.function.Supplier;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.StagedForm;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.TableForm;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;

/** Starts the sweep that suits a form. */
public final class Sweep {
  /** Where the Fourier method fails on a general form, so does the sweep, as a rule. */
  @Tuned private static final double GENERAL_PACE = 0.2;

  /** Wide sums are first made coarse, which has more to do. */
  @Tuned private static final double WIDE_HEAD_STARTS = 4;

  private Sweep() {}

  public static List<Runner> ofSums(Task<StagedForm, Goal> task) {
    return ifNarrow(
        task, () -> new SumSweep((SumForm) fitting(task.form()), task.goal(), task.budget()));
  }

  public static List<Runner> ofTable(Task<TableForm, Goal> task) {
    return ifNarrow(task, () -> new TableSweep(fitting(task.form()), task.goal(), task.budget()));
  }

  private static List<Runner> ifNarrow(Task<? extends Form, ?> task, Supplier<Attempt> start) {
    return task.isAuto() && !task.form().isNarrow()
        ? List.of()
        : List.of(Runner.after(Runner.headStart(task.form()), start));
  }

  /** This one has no limit on size or precision, and is far slower. */
  public static List<Runner> ofAnyForm(Task<Form, Goal> task) {
    Goal goal = task.goal();
    Budget budget = task.budget();
    return task.form()
        .match(
            staged ->
                task.isAuto()
                    ? List.of(
                        Runner.after(
                            staged.isNarrow()
                                ? Runner.RESERVE
                                : WIDE_HEAD_STARTS * Runner.headStart(staged),
                            () -> new GeneralSweep(GeneralForm.of(staged, budget), goal, budget)))
                    : List.of(),
            table -> List.of(),
            general ->
                List.of(
                    Runner.after(
                            Runner.headStart(general),
                            () -> new GeneralSweep(general, goal, budget))
                        .atPace(GENERAL_PACE)));
  }

  private static <F extends Form> F fitting(F form) {
    if (!form.isNarrow()) {
      throw CountStopped.tooWide("sweep");
    }
    if (form.totalBits() > WideFloat.MAX_BITS) {
      throw CountStopped.declined(
          "the sweep holds counts of up to " + WideFloat.MAX_BITS + " bits");
    }
    return form;
  }

  static CountStopped tooPrecise() {
    return CountStopped.declined("epsilon is finer than the sweep's 40-bit values can certify");
  }
}
