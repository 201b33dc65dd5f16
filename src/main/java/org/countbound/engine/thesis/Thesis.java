package org.countbound.engine.thesis;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.countbound.engine.Algorithm;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.form.TableForm;
import org.countbound.engine.form.WideStage;
import org.countbound.engine.form.WideSumForm;
import org.countbound.engine.race.Runner;
import org.countbound.engine.race.Task;

/** Runs the thesis's algorithm for a problem on its normal form. */
public final class Thesis {
  private Thesis() {}

  public static List<Runner> runners(Task<? extends Form, Goal> task) {
    boolean strong = task.algorithm() == Algorithm.STRONG_FPTAS;
    Goal goal = task.goal();
    return List.of(
        Runner.after(
            0,
            () ->
                () ->
                    goal.offer(
                        run(
                            task.question().shape(),
                            task.form(),
                            strong,
                            goal.epsilon(),
                            task.budget()))));
  }

  /**
   * Algorithm 7, Algorithm 2, or the recurrence for tables; if {@code strong}, Algorithm 4 or 5.
   */
  private static Enclosure run(
      SumQuestion.Shape shape, Form form, boolean strong, double epsilon, Budget budget) {
    BigInteger estimate =
        form.match(
            staged ->
                shape == SumQuestion.Shape.ITEMS
                    ? knapsack(staged.widen(budget), strong, epsilon, budget)
                    : tuples(staged.widen(budget), strong, epsilon, budget),
            table -> table(table, epsilon, budget),
            general -> {
              throw lacksAlgorithm();
            });
    // The promise is count <= estimate <= (1 + epsilon) count.
    return new Enclosure(Ratio.onePlus(epsilon).leastWithin(estimate), estimate);
  }

  /** Declines, before any work, a question that the thesis does not take. */
  public static void checkTakes(SumQuestion question, boolean strong) {
    boolean table = question.shape() == SumQuestion.Shape.COLUMNS;
    if (!table && (!question.isOneSided() || question.masses() != null)) {
      throw lacksAlgorithm();
    }
    if (table && strong) {
      throw CountStopped.declined("the thesis has no strongly polynomial algorithm for tables");
    }
  }

  private static CountStopped lacksAlgorithm() {
    return CountStopped.declined(
        "the thesis has no algorithm for two limits, copies, a fixed size or probabilities");
  }

  private static BigInteger knapsack(
      WideSumForm form, boolean strong, double epsilon, Budget budget) {
    List<BigInteger> weights = stages(form, budget).stream().map(WideStage::width).toList();
    Ratio k = Ratio.root(epsilon, weights.size());
    return strong
        ? KnapsackFptas.strongFptas(weights, form.limit(), k, budget)
        : KnapsackFptas.fptas(weights, form.limit(), k, budget);
  }

  private static BigInteger tuples(
      WideSumForm form, boolean strong, double epsilon, Budget budget) {
    List<List<BigInteger>> sets = sets(form, budget);
    Ratio k = Ratio.root(epsilon, sets.size());
    BigInteger b = form.span().subtract(form.limit());
    return (strong
            ? TuplesFptas.strongFptas(sets, b, k, budget)
            : TuplesFptas.fptas(sets, b, k, budget))
        .at(b);
  }

  private static BigInteger table(TableForm form, double epsilon, Budget budget) {
    Ratio k = Ratio.root(epsilon, ContingencyFptas.compressions(form.columns()));
    return new ContingencyFptas(form.target(), k, budget).count(form.columns());
  }

  /** Each repeat written out, as the thesis has them. */
  private static List<WideStage> stages(WideSumForm form, Budget budget) {

    List<WideStage> stages = new ArrayList<>();
    for (WideStage stage : form.stages()) {
      budget.require(64.0 * (stages.size() + stage.repeats()));
      stages.addAll(Collections.nCopies(stage.repeats(), stage));
    }
    return stages;
  }

  /** The normal form counts small sums; mirroring it gives back the thesis's "at least B". */
  private static List<List<BigInteger>> sets(WideSumForm form, Budget budget) {
    List<List<BigInteger>> sets = new ArrayList<>();
    for (WideStage stage : stages(form, budget)) {
      sets.add(Arrays.stream(stage.values()).map(stage.width()::subtract).toList());
      budget.touch(100L * stage.values().length);
    }
    return sets;
  }
}
