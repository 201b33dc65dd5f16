package org.countbound.engine.rewrite;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Races;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.NormalForm;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.race.Arena;
import org.countbound.engine.race.Method;
import org.countbound.engine.race.Task;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.junit.jupiter.api.Test;

/** How bounds on two easier problems, or on branches, are put together. */
class BracketingTest {
  private final Budget budget = new Budget(System.nanoTime(), Long.MAX_VALUE, 1 << 28, () -> false);
  private final Goal goal = new Goal(0.01);
  private final Reduction ten = reduced(Knapsack.of(new long[] {3, 5, 8, 9, 11}, 14));
  private final Task<Form, Goal> task =
      Races.task(requireNonNull(ten.form()), goal, Algorithm.AUTO, budget);

  private Reduction reduced(Instance instance) {
    return NormalForm.of(SumQuestion.of(instance), null, budget);
  }

  private Reduction times(long factor) {
    return ten.times(BigInteger.valueOf(factor), budget);
  }

  /** Runs a rewrite as the only entry of a race. */
  private void run(Function<Task<Form, Goal>, Attempt> rewrite) {
    Method entry =
        Method.of("rewrite", Algorithm.EXACT)
            .replacing(Form.class, (Task<Form, Goal> own) -> Optional.of(rewrite.apply(own)));
    new Arena(Catalogue.ALL.only(entry), budget, null)
        .task(task.form(), goal, Algorithm.AUTO)
        .race()
        .run();
  }

  private void assertBounds(long lower, long upper) {
    assertThat(goal.best())
        .contains(new Enclosure(BigInteger.valueOf(lower), BigInteger.valueOf(upper)));
  }

  @Test
  void aBracketTakesEachBoundFromItsOwnSide() {
    run(own -> new Bracketing(new Bracket(times(1000), times(1005)), 0.25, Algorithm.AUTO, own));
    assertBounds(12_000, 12_060);
  }

  @Test
  void aBracketThatIsTooWideDeclinesAndLeavesItsBounds() {
    assertThatThrownBy(
            () ->
                run(
                    own ->
                        new Bracketing(
                            new Bracket(times(100), times(102)), 0.25, Algorithm.AUTO, own)))
        .hasMessageContaining("too far apart");
    assertBounds(1200, 1224);
  }

  @Test
  void squeezingWidensByWhatItMayHaveChanged() {
    run(own -> new Squeezing(new Lumps.Squeeze(times(1000), BigInteger.TWO, BigInteger.TEN), own));
    assertBounds(11_998, 12_010);
  }

  @Test
  void squeezingDeclinesWhereThatIsTooMuch() {
    assertThatThrownBy(
            () ->
                run(
                    own ->
                        new Squeezing(new Lumps.Squeeze(ten, BigInteger.ONE, BigInteger.ONE), own)))
        .hasMessageContaining("too much");
  }

  @Test
  void aBranchWithASmallCeilingNeedNotBeCounted() {
    Supplier<Reduction> never =
        () -> {
          throw new AssertionError("the goal was met without it");
        };
    Branches branches =
        new Branches(
            BigInteger.ONE,
            List.of(() -> times(100), never),
            List.of(BigInteger.valueOf(5000), BigInteger.TEN));
    run(own -> new Branching(branches, own, goal));
    assertBounds(1201, 1211);
  }
}
