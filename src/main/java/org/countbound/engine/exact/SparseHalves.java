package org.countbound.engine.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.PolledOps;
import org.countbound.engine.core.Reals;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.form.Stage;
import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.WideStage;
import org.countbound.engine.form.WideSumForm;
import org.countbound.engine.race.ExactPlan;
import org.countbound.engine.race.Task;

/**
 * Meet in the middle (Horowitz and Sahni, 1974) on big integers. Equal sums share an entry and
 * equal items take one step, so the cost is the number of distinct sums in each half, times its
 * stages.
 */
public final class SparseHalves {
  /** A forecast need not go on past this many terms, which would take weeks. */
  @Tuned private static final double HOPELESS = 1e13;

  private SparseHalves() {}

  /** Forecasts the size of both halves while stages are dealt to the smaller one. */
  private static final class Halves {
    private final double[] sizes = {1, 1};
    private final double[] logSizes = {0, 0};
    private final double sumsPossible;
    private double terms;
    private double mostOutcomes;
    private double stageBytes;

    Halves(double sumsPossible) {
      this.sumsPossible = sumsPossible;
    }

    int deal(double outcomes) {
      int half = logSizes[0] <= logSizes[1] ? 0 : 1;
      terms += Math.min(sizes[half], sumsPossible) * outcomes;
      sizes[half] *= outcomes;
      mostOutcomes = Math.max(mostOutcomes, Math.min(outcomes, sumsPossible));
      logSizes[half] += outcomes == 2 ? Reals.LN_2 : StrictMath.log(outcomes);
      return half;
    }

    /** Equal items take one step, and any other stage one for each repeat. */
    void deal(int values, boolean item, int repeats) {
      for (int step = 0; step < (item ? 1 : repeats) && terms < HOPELESS; step++) {
        deal(item ? repeats + 1.0 : values);
      }
    }

    ExactPlan plan(double bits, Supplier<BigInteger> count) {
      double sums = Math.min(sizes[0], sumsPossible) + Math.min(sizes[1], sumsPossible);
      double termWork = SparseCounts.WORK_PER_TERM + bits / 8;
      return new ExactPlan(
          (terms + 2 * sums) * termWork,
          stageBytes + (2 * sums + mostOutcomes) * (SparseCounts.BYTES_PER_SUM + bits / 8),
          count);
    }
  }

  public static List<ExactPlan> plans(Task<Form, Goal> task) {
    Budget budget = task.budget();
    return task.form()
        .match(
            narrow ->
                narrow.hasMasses()
                    ? List.of(plan(narrow, budget))
                    : MirrorImage.plans(task, narrow, core -> plan(core, budget)),
            wide -> List.of(plan(wide, budget)),
            table -> List.of(),
            general -> List.of(plan(general, budget)));
  }

  static ExactPlan plan(SumForm form, Budget budget) {
    Halves halves = new Halves((double) form.limit() + 1);
    for (int i = 0; i < form.stages().size() && halves.terms < HOPELESS; i++) {
      Stage stage = form.stages().get(i);
      halves.deal(stage.values().length, stage.isItem(), stage.repeats());
      halves.stageBytes += SumForm.BYTES_PER_WIDE_VALUE * stage.values().length;
    }
    return halves.plan((double) form.totalBits(), () -> count(form.widen(budget), budget));
  }

  static ExactPlan plan(WideSumForm form, Budget budget) {
    Halves halves = new Halves(form.limit().doubleValue() + 1);
    form.stages()
        .forEach(stage -> halves.deal(stage.values().length, stage.isItem(), stage.repeats()));
    return halves.plan(
        (double) form.totalBits() + form.limit().bitLength(), () -> count(form, budget));
  }

  static ExactPlan plan(GeneralForm form, Budget budget) {
    double sums = form.limit().doubleValue() + 1;
    if (form.isSized()) {
      // A half has no more sums than ways to take up to that many of its items.
      double ways = 1;
      long kinds = form.ranges().size() / 2 + 1L;
      for (long i = 1; i <= Math.min(form.taken(), kinds) && ways < HOPELESS; i++) {
        ways *= ((double) Math.max(form.taken(), kinds) + (double) i) / (double) i;
      }
      sums =
          Math.min(
              ways,
              (double) form.taken()
                      * (form.ranges().get(0).step().doubleValue() * (double) form.taken() + 1)
                  + 1);
    }
    Halves halves = new Halves(sums);
    form.stages()
        .forEach(stage -> halves.deal(stage.values().length, stage.isItem(), stage.repeats()));
    form.ranges().forEach(range -> halves.deal(range.copies().doubleValue() + 1));
    return halves.plan(
        (double) form.totalBits() + form.limit().bitLength(),
        () -> count(Unfolded.of(form, budget), budget));
  }

  private static BigInteger count(WideSumForm form, Budget budget) {
    return count(new Unfolded(form.stages(), BigInteger.ZERO, form.limit()), budget);
  }

  private static BigInteger count(Unfolded form, Budget budget) {
    Halves halves = new Halves(0);
    List<List<WideStage>> dealt = List.of(new ArrayList<>(), new ArrayList<>());
    for (WideStage stage : form.stages()) {
      for (int step = 0; step < (stage.isItem() ? 1 : stage.repeats()); step++) {
        dealt
            .get(halves.deal(stage.isItem() ? stage.repeats() + 1.0 : stage.values().length))
            .add(stage);
        budget.touch(100);
      }
    }
    SparseCounts left = fill(dealt.get(0), new SparseCounts(form.limit(), 0, budget));
    SparseCounts right = fill(dealt.get(1), new SparseCounts(form.limit(), left.bytes(), budget));
    List<SparseCounts.Term> falling = left.terms();
    List<SparseCounts.Term> rising = right.terms();
    BigInteger count = BigInteger.ZERO;
    BigInteger partners = BigInteger.ZERO;
    int next = 0;
    int first = 0;
    for (int i = falling.size() - 1; i >= 0; i--) {
      BigInteger room = form.limit().subtract(falling.get(i).value());
      while (next < rising.size() && rising.get(next).value().compareTo(room) <= 0) {
        partners = partners.add(rising.get(next++).ways());
      }
      BigInteger need = form.least().subtract(falling.get(i).value());
      while (first < next && rising.get(first).value().compareTo(need) < 0) {
        partners = partners.subtract(rising.get(first++).ways());
      }
      count = count.add(PolledOps.multiply(partners, falling.get(i).ways(), budget));
      budget.spend((long) SparseCounts.WORK_PER_TERM + count.bitLength());
    }
    return count;
  }

  private static SparseCounts fill(List<WideStage> steps, SparseCounts counts) {
    for (WideStage step : steps) {
      if (step.isItem()) {
        counts.addItems(step.width(), step.repeats(), 1);
      } else {
        counts.addValues(step);
      }
    }
    return counts;
  }
}
