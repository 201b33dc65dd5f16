package org.countbound.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;

/**
 * The exact value of a {@link Sum}, from a list of every size and sum. It shares no code with the
 * engine.
 */
public final class SumReference {
  private SumReference() {}

  private record State(long size, BigDecimal sum) {}

  private record Choice(long size, BigDecimal value, BigDecimal mass) {}

  /** A count over 1, or a probability. */
  public record Fraction(BigDecimal above, BigDecimal below) {
    public org.countbound.engine.Fraction whole() {
      int places = Math.max(above.scale(), below.scale());
      return new org.countbound.engine.Fraction(
          above.movePointRight(places).toBigIntegerExact(),
          below.movePointRight(places).toBigIntegerExact());
    }

    void assertWithin(Count count, String what) {
      assertThat(above)
          .as(what)
          .isBetween(count.lowerValue().multiply(below), count.upperValue().multiply(below));
    }
  }

  /** The mass of each sum, whatever the limits. Copies must be bounded. */
  public static TreeMap<BigDecimal, BigDecimal> masses(Sum sum) {
    Map<State, BigDecimal> states = Map.of(new State(0, BigDecimal.ZERO), BigDecimal.ONE);
    for (int stage = 0; stage < sum.size(); stage++) {
      Map<State, BigDecimal> next = new HashMap<>();
      for (Choice choice : choices(sum, stage)) {
        states.forEach(
            (state, mass) ->
                next.merge(
                    new State(
                        sum.choose().isPresent() ? state.size + choice.size : 0,
                        state.sum.add(choice.value)),
                    mass.multiply(choice.mass),
                    BigDecimal::add));
      }
      next.keySet().removeIf(state -> state.size > sum.choose().orElse(0L));
      states = next;
    }
    TreeMap<BigDecimal, BigDecimal> masses = new TreeMap<>();
    states.forEach(
        (state, mass) -> {
          if (state.size == sum.choose().orElse(0L)) {
            masses.merge(state.sum, mass, BigDecimal::add);
          }
        });
    return masses;
  }

  public static Fraction value(Sum sum) {
    return value(sum, masses(sum));
  }

  /** Each kind of limit, on and beside reachable sums of some seeded choices. */
  public static List<Sum> aroundSums(int seed, Function<Random, Sum.Builder> choices) {
    Supplier<Sum.Builder> fresh = () -> choices.apply(new Random(seed * 0x9E3779B97F4A7C15L));
    List<BigDecimal> sums =
        new ArrayList<>(masses(fresh.get().atMost(BigDecimal.ZERO).build()).keySet());
    Random random = new Random(seed);
    Supplier<BigDecimal> near =
        () ->
            sums.isEmpty()
                ? BigDecimal.ZERO
                : sums.get(random.nextInt(sums.size()))
                    .add(BigDecimal.valueOf(random.nextInt(3) - 1));
    BigDecimal one = near.get();
    BigDecimal other = near.get();
    return Stream.of(
            fresh.get().atMost(one),
            fresh.get().atLeast(other),
            fresh.get().equalTo(near.get()),
            fresh.get().atLeast(one.min(other)).atMost(one.max(other)))
        .map(Sum.Builder::build)
        .toList();
  }

  static Fraction value(Sum sum, Map<BigDecimal, BigDecimal> masses) {
    BigDecimal within = BigDecimal.ZERO;
    BigDecimal all = BigDecimal.ZERO;
    for (Map.Entry<BigDecimal, BigDecimal> entry : masses.entrySet()) {
      BigDecimal at = entry.getKey();
      all = all.add(entry.getValue());
      if (at.compareTo(sum.atLeast().orElse(at)) >= 0
          && at.compareTo(sum.atMost().orElse(at)) <= 0) {
        within = within.add(entry.getValue());
      }
    }
    return new Fraction(within, sum.probabilities().isPresent() ? all : BigDecimal.ONE);
  }

  /** Asserts the whole guarantee. */
  public static void assertCertified(Count count, Fraction truth, double epsilon, String what) {
    assertThat(count.status()).as("%s: %s", what, count.message()).isEqualTo(Status.OK);
    truth.assertWithin(count, what);
    assertThat(count.upperValue())
        .as(what)
        .isLessThanOrEqualTo(
            count.lowerValue().multiply(BigDecimal.valueOf(epsilon).add(BigDecimal.ONE)));
  }

  private static List<Choice> choices(Sum sum, int stage) {
    Optional<Numbers> chances = sum.probabilities();
    if (sum.setEnds().isPresent()) {
      int[] ends = sum.setEnds().orElseThrow();
      return IntStream.range(stage == 0 ? 0 : ends[stage - 1], ends[stage])
          .mapToObj(
              i ->
                  new Choice(
                      0,
                      sum.numbers().get(i),
                      chances.map(all -> all.get(i)).orElse(BigDecimal.ONE)))
          .toList();
    }
    BigDecimal weight = sum.numbers().get(stage);
    if (chances.isPresent()) {
      BigDecimal chance = chances.orElseThrow().get(stage);
      return List.of(
          new Choice(0, BigDecimal.ZERO, BigDecimal.ONE.subtract(chance)),
          new Choice(1, weight, chance));
    }
    return IntStream.rangeClosed(
            0, sum.maxCopies().map(all -> all.get(stage).intValueExact()).orElse(1))
        .mapToObj(
            copies ->
                new Choice(copies, weight.multiply(BigDecimal.valueOf(copies)), BigDecimal.ONE))
        .toList();
  }
}
