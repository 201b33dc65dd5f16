package org.countbound.engine.exact;

import java.util.List;
import java.util.function.Function;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.form.Reflection;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.race.ExactPlan;
import org.countbound.engine.race.Task;

/** Plans an exact count of narrow sums on the side of their mean that has fewer. */
final class MirrorImage {
  private MirrorImage() {}

  static List<ExactPlan> plans(
      Task<?, ?> task, SumForm form, Function<SumForm, ExactPlan> planner) {
    Budget budget = task.budget();
    Reflection reflection = task.shared(Reflection.class, () -> Reflection.of(form, budget));
    SumForm core = reflection.core();
    if (core == null) {
      return List.of(new ExactPlan(0, 0, reflection::offset));
    }
    ExactPlan plan = planner.apply(core);
    return List.of(
        new ExactPlan(
            plan.work(),
            plan.bytes(),
            () -> reflection.apply(Enclosure.exactly(plan.count().get()), budget).lower()));
  }
}
