package org.countbound.bench;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.countbound.engine.Algorithm;
import org.countbound.engine.Engine;
import org.countbound.engine.Options;
import org.countbound.engine.Status;
import org.countbound.problem.Contingency;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.countbound.problem.Tuples;

/** One count, through the released API alone, so that it can be loaded beside any version. */
public final class ReleasedCall implements BooleanSupplier {
  private final Instance instance;
  private final Options options;

  /** The instance comes as its parts, in classes of the JDK. */
  public ReleasedCall(
      Map<String, Object> parts, String algorithm, double epsilon, Duration timeout) {
    Numbers numbers = numbers(parts.get("numbers"));
    BigDecimal threshold = (BigDecimal) parts.get("threshold");
    instance =
        switch ((String) parts.get("problem")) {
          case "knapsack" -> Knapsack.of(numbers, threshold);
          case "tuples" -> Tuples.of(numbers, (int[]) parts.get("ends"), threshold);
          case "contingency" -> Contingency.ofFirstRow(threshold, numbers);
          default -> sum(numbers, parts);
        };
    options =
        Options.defaults()
            .withAlgorithm(Algorithm.named(algorithm))
            .withEpsilon(epsilon)
            .withTimeout(timeout);
  }

  /** Counts, and says whether that ended {@code ok}. */
  @Override
  public boolean getAsBoolean() {
    return Engine.count(instance, options).status() == Status.OK;
  }

  private static Numbers numbers(Object list) {
    return Numbers.of(List.of((BigDecimal[]) list));
  }

  private static Instance sum(Numbers numbers, Map<String, Object> parts) {
    Sum.Builder sum =
        parts.get("ends") instanceof int[] ends
            ? Sum.ofSets(numbers, ends)
            : Sum.ofWeights(numbers);
    Optional.ofNullable(parts.get("copies")).ifPresent(copies -> sum.maxCopies(numbers(copies)));
    Optional.ofNullable(parts.get("chances"))
        .ifPresent(chances -> sum.probabilities(numbers(chances)));
    Optional.ofNullable((Long) parts.get("choose")).ifPresent(sum::choose);
    Optional.ofNullable((BigDecimal) parts.get("atLeast")).ifPresent(sum::atLeast);
    Optional.ofNullable((BigDecimal) parts.get("atMost")).ifPresent(sum::atMost);
    return sum.build();
  }
}
