package org.countbound.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.engine.catalogue.Catalogue;
import org.countbound.engine.race.Lineup;
import org.countbound.engine.race.Method;
import org.countbound.engine.race.Trace;
import org.countbound.problem.Contingency;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Instance;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Sum;
import org.countbound.problem.Tuples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The same instance and options give the same bounds on any machine and JDK. A deliberate change to
 * a method changes some of them; {@code main} prints the new table.
 */
class PinnedBoundsTest {
  private static final Path PINNED = Path.of("src/test/resources/pinned-bounds.txt");

  public static void main(String[] args) throws IOException {
    Files.readAllLines(PINNED).forEach(line -> System.out.println(count(line, Catalogue.ALL)));
  }

  static List<String> pinned() throws IOException {
    return Files.readAllLines(PINNED);
  }

  @ParameterizedTest
  @MethodSource("pinned")
  void theBoundsAreThePinnedOnes(String line) {
    assertThat(count(line, Catalogue.ALL)).isEqualTo(line);
  }

  /** Reads a family, size, bits, share, algorithm and epsilon, and adds the method and bounds. */
  private static String count(String line, Lineup lineup) {
    List<String> words = List.of(line.split(" ")).subList(0, 6);
    int size = Integer.parseInt(words.get(1));
    int bits = Integer.parseInt(words.get(2));
    Options options =
        Options.defaults()
            .withAlgorithm(Algorithm.named(words.get(4)))
            .withEpsilon(Double.parseDouble(words.get(5)));
    if (Character.isUpperCase(line.charAt(0))) {
      return niche(words, options, lineup);
    }
    if (words.get(0).equals("fisher")) {
      Count test = Races.count(fisher(Integer.parseInt(words.get(3)), size, bits), options, lineup);
      return String.join(" ", words)
          + " "
          + test.method().orElseThrow()
          + " "
          + test.lowerValue()
          + " "
          + test.upperValue();
    }
    Instance instance = instance(words.get(0), size, bits);
    BigDecimal range = instance.greatestSum().subtract(instance.leastSum());
    BigDecimal threshold =
        range
            .multiply(new BigDecimal(words.get(3)))
            .add(instance.leastSum())
            .setScale(0, RoundingMode.FLOOR);
    Count count = Races.count(instance.withThreshold(threshold), options, lineup);
    assertThat(count.lowerBound()).as("exact counts show nothing").isNotEqualTo(count.upperBound());
    return String.join(" ", words)
        + " "
        + count.method().orElseThrow()
        + " "
        + print(count.lowerValue())
        + " "
        + print(count.upperValue());
  }

  /** Its line has the number of rows in place of a share. */
  private static Instance fisher(int rows, int columns, int bits) {
    Random random = new Random(31L * columns + bits);
    return ExactTest.fisher(
        Numbers.of(
            IntStream.range(0, rows * columns)
                .mapToLong(i -> (1L << bits) + new BigInteger(bits / 2 + 2, random).longValue())
                .toArray()),
        columns);
  }

  private static Instance instance(String family, int size, int bits) {
    // The sequence of nextBytes is part of the specification of Random.
    Random random = new Random(31L * size + bits);
    IntFunction<BigInteger> value =
        switch (family) {
          case "lumps" ->
              i -> BigInteger.valueOf(1 + i % 3).shiftLeft(bits).add(new BigInteger(6, random));
          case "giants" ->
              i ->
                  new BigInteger(bits, random)
                      .add(i < 2 ? BigInteger.ONE.shiftLeft(bits + 20) : BigInteger.ZERO);
          case "repeats" ->
              i ->
                  BigInteger.valueOf(1 + i % 7)
                      .pow(3)
                      .shiftLeft(bits)
                      .add(BigInteger.valueOf(i % 7));
          default -> i -> new BigInteger(bits, random);
        };
    int perStage = family.equals("tuples") ? 5 : 1;
    Numbers numbers =
        Numbers.of(
            IntStream.range(0, size * perStage).mapToObj(value).map(BigDecimal::new).toList());
    return switch (family) {
      case "tuples" ->
          Tuples.of(
              numbers,
              IntStream.rangeClosed(1, size).map(set -> set * perStage).toArray(),
              BigDecimal.ZERO);
      case "choose" -> Sum.ofWeights(numbers).choose(size / 3).atMost(BigDecimal.ZERO).build();
      case "copies" ->
          Sum.ofWeights(numbers).maxCopies(Numbers.of(1000)).atMost(BigDecimal.ZERO).build();
      case "exact-sum" -> Sum.ofWeights(numbers).equalTo(BigDecimal.ZERO).build();
      case "table" -> Contingency.ofFirstRow(BigDecimal.ZERO, numbers);
      default -> Knapsack.of(numbers, BigDecimal.ZERO);
    };
  }

  @Test
  void everyEntryOfTheCatalogueAnswersAPinnedLine() throws IOException {
    Trace trace = new Trace();
    pinned().forEach(line -> count(line, Catalogue.ALL.tracedBy(trace)));
    assertThat(trace.answering())
        .containsExactlyInAnyOrderElementsOf(Catalogue.METHODS.stream().map(Method::name).toList());
  }

  /** Its line has a seed in place of a size. */
  private static String niche(List<String> words, Options options, Lineup lineup) {
    Count count =
        Races.count(
            Niche.valueOf(words.get(0)).draw(Integer.parseInt(words.get(1))), options, lineup);
    return Stream.of(count.lowerValue(), count.upperValue())
        .map(PinnedBoundsTest::print)
        .collect(
            Collectors.joining(
                " ", String.join(" ", words) + " " + count.method().orElseThrow() + " ", ""));
  }

  /** The leading digits, and a hash of them all. */
  private static String print(BigDecimal bound) {
    return bound.round(new MathContext(8))
        + "/"
        + HexFormat.of().toHexDigits(Arrays.hashCode(bound.unscaledValue().toByteArray()));
  }
}
