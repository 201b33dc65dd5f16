package org.countbound.engine.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.Reflection;
import org.countbound.engine.form.SumForm;

/** Chooses among the exact methods. They all give the same number. */
public final class Exact {
  @Tuned private static final int MOST_BITS_LISTED = 80;
  @Tuned private static final int MOST_COPY_BITS = 8;

  private Exact() {}

  /** The cheapest plan within a memory allowance, if there is one. */
  public static Optional<ExactPlan> cheapest(Form form, double bytes, Budget budget) {
    return cheapest(plans(form, budget), plan -> plan.bytes() <= bytes);
  }

  private static Optional<ExactPlan> cheapest(List<ExactPlan> plans, Predicate<ExactPlan> allowed) {
    ExactPlan best = null;
    for (ExactPlan plan : plans) {
      if (allowed.test(plan) && (best == null || plan.work() < best.work())) {
        best = plan;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Counts exactly, or stops at a limit. */
  public static BigInteger count(Form form, Budget budget) {
    List<ExactPlan> plans = plans(form, budget);
    Optional<ExactPlan> safe = cheapest(plans, plan -> budget.fits(plan.bytes()));
    double otherWork = safe.map(ExactPlan::work).orElse(Double.POSITIVE_INFINITY);
    Optional<BigInteger> inDoubles =
        form.match(
            staged -> Optional.empty(),
            table -> Optional.empty(),
            general -> RoundedCounts.exactly(general, otherWork / 2, budget));
    return inDoubles.orElseGet(() -> firstWithRoom(plans, budget));
  }

  /**
   * Tries the plans that are forecast to fit, the cheapest first, and then the rest. Each watches
   * its own memory, and may need far less than its forecast or meet a limit of its own.
   */
  static BigInteger firstWithRoom(List<ExactPlan> plans, Budget budget) {
    List<ExactPlan> inOrder = new ArrayList<>(plans);
    inOrder.sort(
        Comparator.comparingDouble(
            plan -> budget.fits(plan.bytes()) ? plan.work() : Double.POSITIVE_INFINITY));
    for (ExactPlan plan : inOrder) {
      try {
        return plan.count().get();
      } catch (CountStopped stop) {
        if (!stop.isForRoom()) {
          throw stop;
        }
      }
    }
    throw CountStopped.outOfMemory();
  }

  static List<ExactPlan> plans(Form form, Budget budget) {
    return form.match(
        narrow ->
            narrow.hasMasses() ? List.of(SparseHalves.plan(narrow, budget)) : plans(narrow, budget),
        wide -> List.of(SparseHalves.plan(wide, budget)),
        table -> List.of(DenseCounts.plan(table, budget), InclusionExclusion.plan(table, budget)),
        general -> plans(general, budget));
  }

  private static List<ExactPlan> plans(SumForm form, Budget budget) {
    Reflection reflection = Reflection.of(form, budget);
    SumForm core = reflection.core();
    if (core == null) {
      return List.of(new ExactPlan(0, 0, reflection::offset));
    }
    return List.of(
        reflected(DenseCounts.plan(core, budget), reflection, budget),
        reflected(MeetInTheMiddle.plan(core.stages(), 0, core.limit(), budget), reflection, budget),
        reflected(SparseHalves.plan(core, budget), reflection, budget));
  }

  private static List<ExactPlan> plans(GeneralForm form, Budget budget) {
    List<ExactPlan> plans = new ArrayList<>();
    boolean counts = !form.hasMasses();
    if (counts && form.isNarrow()) {
      plans.add(DenseCounts.plan(form, budget));
    }
    plans.add(SparseHalves.plan(form, budget));
    plans.addAll(FewWeights.plans(form, budget));
    if (form.isOfSubsets()) {
      plans.add(SubsetSearch.plan(form, budget));
    }
    if (counts && form.isNarrow() && !form.isSized() && !form.ranges().isEmpty()) {
      plans.add(ClippedHalves.plan(form, budget));
    }
    if (counts
        && form.totalBits() <= MOST_BITS_LISTED
        && form.ranges().stream().allMatch(range -> range.copies().bitLength() <= MOST_COPY_BITS)) {
      Unfolded listed = Unfolded.of(form, budget);
      if (listed.isNarrow()) {
        plans.add(
            MeetInTheMiddle.plan(
                listed.narrowStages(),
                listed.least().longValueExact(),
                listed.limit().longValueExact(),
                budget));
      }
    }
    return plans;
  }

  private static ExactPlan reflected(ExactPlan plan, Reflection reflection, Budget budget) {
    return new ExactPlan(
        plan.work(),
        plan.bytes(),
        () -> reflection.apply(Enclosure.exactly(plan.count().get()), budget).lower());
  }
}
