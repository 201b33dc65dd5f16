package org.countbound.engine.fourier;

import static org.countbound.engine.fourier.Precise.DIGITS;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.countbound.engine.form.Stage;

/**
 * The law of a sum under the weights {@code exp(-rate sum - price size)}, straight from the
 * definition and to 60 digits. Where the size is free, every value has the size 0.
 */
record TiltedLaw(List<List<Value>> stages, int taken, double rate, double price) {
  record Value(long sum, int size, BigInteger mass) {}

  private record Outcome(long sum, int size) {}

  /** One repeat of a stage. */
  static List<Value> listed(Stage stage) {
    BigInteger[] masses = stage.masses();
    return IntStream.range(0, stage.values().length)
        .mapToObj(v -> new Value(stage.values()[v], 0, masses == null ? BigInteger.ONE : masses[v]))
        .toList();
  }

  static List<Value> range(long step, long copies, int sizeOfStep) {
    return IntStream.rangeClosed(0, (int) copies)
        .mapToObj(j -> new Value(j * step, j * sizeOfStep, BigInteger.ONE))
        .toList();
  }

  static TiltedLaw ofColumns(long[] columns, double rate) {
    return new TiltedLaw(
        Arrays.stream(columns).mapToObj(column -> range(1, column, 0)).toList(), 0, rate, 0);
  }

  TiltedLaw at(double otherRate) {
    return new TiltedLaw(stages, taken, otherRate, price);
  }

  private BigDecimal weight(Value value) {
    BigDecimal decay =
        new BigDecimal(rate)
            .multiply(BigDecimal.valueOf(value.sum))
            .add(new BigDecimal(price).multiply(BigDecimal.valueOf(value.size)));
    return Precise.exp(decay.negate()).multiply(new BigDecimal(value.mass), DIGITS);
  }

  private BigDecimal total(List<Value> stage) {
    return stage.stream().map(this::weight).reduce(BigDecimal.ZERO, (a, b) -> a.add(b, DIGITS));
  }

  /** Z. */
  BigDecimal total() {
    return stages.stream().map(this::total).reduce(BigDecimal.ONE, (a, b) -> a.multiply(b, DIGITS));
  }

  /** The chance of each sum together with the size that is asked for. */
  Map<Long, BigDecimal> chances() {
    Map<Outcome, BigDecimal> outcomes = Map.of(new Outcome(0, 0), BigDecimal.ONE);
    for (List<Value> stage : stages) {
      Map<Outcome, BigDecimal> next = new HashMap<>();
      BigDecimal total = total(stage);
      for (Value value : stage) {
        BigDecimal chance = weight(value).divide(total, DIGITS);
        outcomes.forEach(
            (outcome, before) ->
                next.merge(
                    new Outcome(outcome.sum + value.sum, outcome.size + value.size),
                    before.multiply(chance, DIGITS),
                    BigDecimal::add));
      }
      next.keySet().removeIf(outcome -> outcome.size > taken);
      outcomes = next;
    }
    Map<Long, BigDecimal> chances = new HashMap<>();
    outcomes.entrySet().stream()
        .filter(entry -> entry.getKey().size == taken)
        .forEach(entry -> chances.put(entry.getKey().sum, entry.getValue()));
    return chances;
  }

  static BigDecimal mean(Map<Long, BigDecimal> chances, LongFunction<BigDecimal> ofSum) {
    return chances.entrySet().stream()
        .map(entry -> entry.getValue().multiply(ofSum.apply(entry.getKey()), DIGITS))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** {@code E[exp(-i h S); N = taken]}, where h is in 2^-64 of a turn. */
  PreciseComplex characteristic(long turn) {
    PreciseComplex[] bySize = new PreciseComplex[taken + 1];
    Arrays.setAll(bySize, size -> size == 0 ? PreciseComplex.ONE : PreciseComplex.ZERO);
    Map<List<Value>, List<PreciseComplex>> known = new HashMap<>();
    for (List<Value> stage : stages) {
      PreciseComplex[] next = new PreciseComplex[taken + 1];
      Arrays.fill(next, PreciseComplex.ZERO);
      List<PreciseComplex> terms = known.computeIfAbsent(stage, values -> terms(values, turn));
      for (int v = 0; v < stage.size(); v++) {
        Value value = stage.get(v);
        PreciseComplex term = terms.get(v);
        for (int size = value.size; size <= taken; size++) {
          next[size] = next[size].plus(bySize[size - value.size].times(term));
        }
      }
      bySize = next;
    }
    return bySize[taken];
  }

  private List<PreciseComplex> terms(List<Value> stage, long turn) {
    BigDecimal total = total(stage);
    return stage.stream()
        .map(v -> PreciseComplex.turn(-turn * v.sum).times(weight(v).divide(total, DIGITS)))
        .toList();
  }
}
