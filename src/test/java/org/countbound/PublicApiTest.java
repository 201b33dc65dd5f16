package org.countbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.engine.Count;
import org.countbound.engine.Counting;
import org.countbound.engine.Engine;
import org.countbound.engine.Options;
import org.countbound.format.record.NumberText;
import org.countbound.problem.Contingency;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Knapsack;
import org.countbound.problem.Numbers;
import org.countbound.problem.Tuples;
import org.junit.jupiter.api.Test;

/**
 * Programs written against a release keep working. {@code public-api.txt} lists every released
 * signature: add to it, and never change or remove a line.
 */
class PublicApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/public-api.txt");

  public static void main(String[] args) {
    signatures().forEach(System.out::println);
  }

  private static List<String> signatures() {
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.countbound")
            .stream()
            .filter(
                type -> type.getPackageName().matches("org\\.countbound(\\.engine|\\.problem)?"))
            .<Class<?>>map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()) && type != Counting.class)
            .flatMap(PublicApiTest::signatures)
            .sorted()
            .toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(Modifier.toString(type.getModifiers()) + " " + type.getName()),
            Arrays.stream(type.getInterfaces())
                .map(parent -> type.getName() + " implements " + parent.getName()),
            Arrays.stream(type.getConstructors()).map(constructor -> constructor.toGenericString()),
            Arrays.stream(type.getDeclaredMethods())
                .filter(PublicApiTest::isPublic)
                .map(method -> method.toGenericString()),
            Arrays.stream(type.getDeclaredFields())
                .filter(PublicApiTest::isPublic)
                .map(field -> field.toGenericString()))
        .flatMap(lines -> lines);
  }

  private static boolean isPublic(Member member) {
    return Modifier.isPublic(member.getModifiers());
  }

  @Test
  void theSignaturesAreTheListedOnes() throws IOException {
    assertThat(signatures()).containsExactlyInAnyOrderElementsOf(Files.readAllLines(RELEASED));
  }

  private static Numbers numbers(String... values) {
    return Numbers.of(Arrays.stream(values).map(BigDecimal::new).toList());
  }

  private static void assertSameValue(Object one, Object same, Object other, String text) {
    assertThat(one).isEqualTo(same).hasSameHashCodeAs(same).isNotEqualTo(other).hasToString(text);
  }

  @Test
  void instancesAndCountsAreValues() {
    Knapsack knapsack = Knapsack.of(new long[] {3, 5, 80}, 90);
    Knapsack respelled = Knapsack.of(numbers("3.0", "5", "8e1"), new BigDecimal("9e1"));
    Knapsack tighter = knapsack.withThreshold(BigDecimal.TEN);
    assertSameValue(knapsack, respelled, tighter, "Knapsack[weights=[3, 5, 80], capacity=90]");
    assertSameValue(
        Tuples.of(new long[][] {{1}, {2, 3}}, 4),
        Tuples.of(Numbers.of(1, 2, 3), new int[] {1, 3}, new BigDecimal("4.0")),
        Tuples.of(new long[][] {{1, 2}, {3}}, 4),
        "Tuples[sets=[[1], [2, 3]], bound=4]");
    assertSameValue(
        Contingency.of(Numbers.of(2, 4), Numbers.of(1, 2, 3)),
        Contingency.of(Numbers.of(1, 2, 3), Numbers.of(2, 4)),
        Contingency.ofFirstRow(BigDecimal.ONE, Numbers.of(1, 2, 3)),
        "Contingency[rowSums=[2, 4], columnSums=[1, 2, 3]]");
    assertSameValue(
        numbers("0.5", "1e20"),
        numbers("0.50", "100e18"),
        numbers("0.5", "1e21"),
        "[0.5, 100000000000000000000]");
    Options options = Options.defaults();
    assertSameValue(
        Engine.count(knapsack, options),
        Engine.count(respelled, options),
        Engine.count(tighter, options),
        "Count[ok, 8, by exact]");
  }

  @Test
  void aNullIsRefusedAtOnce() {
    Numbers one = Numbers.of(1);
    List<Runnable> calls =
        List.of(
            () -> Knapsack.of(null, BigDecimal.ONE),
            () -> Knapsack.of(one, null),
            () -> Knapsack.of(one, BigDecimal.ONE).withThreshold(null),
            () -> Tuples.of(one, new int[] {1}, null),
            () -> Contingency.ofFirstRow(null, one),
            () -> Options.defaults().withAlgorithm(null),
            () -> Options.defaults().withCancellation(null),
            () -> Engine.count(null, Options.defaults()));
    assertThat(calls)
        .allSatisfy(call -> assertThatThrownBy(call::run).isInstanceOf(NullPointerException.class));
  }

  @Test
  void aWideListGivesWhatFitsALong() {
    Numbers wide = numbers("0.5", "1e20");
    assertThat(wide.unscaled(0)).isEqualTo(5);
    assertThatThrownBy(() -> wide.unscaled(1))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContaining("isCompact");
  }

  @Test
  void doublesAndTextGiveTheDecimalsThatWereMeant() {
    assertThat(Numbers.of(0.1, -2.5, 2e23, 0))
        .isEqualTo(Numbers.of("0.1", " -2.50", "2e23", "0"))
        .isEqualTo(numbers("0.1", "-2.5", "2e23", "0"));
    assertThat(Numbers.of()).isEqualTo(Numbers.of(new String[0]));
    assertThat(Numbers.of(9007199254740993L, 1)).isEqualTo(Numbers.of("9007199254740993", "1"));
    assertThatThrownBy(() -> Numbers.of(Double.NaN)).isInstanceOf(NumberFormatException.class);
    assertThatThrownBy(() -> Numbers.of("1", "1,5")).hasMessageContaining("'1,5'");
  }

  @Test
  void aDoubleIsTheNumberThatItIsInAFile() {
    DoubleStream.concat(
            IntStream.range(-1074, 1024).mapToDouble(power -> Math.scalb(1.0, power)),
            new Random(1).longs(5000).mapToDouble(Double::longBitsToDouble))
        .filter(Double::isFinite)
        .forEach(
            value ->
                assertThat(Numbers.of(value).get(0))
                    .isEqualByComparingTo(NumberText.shortest(value)));
  }

  @Test
  void aPValueIsReadAsADecimal() {
    ExactTest tea = ExactTest.fisher(Numbers.of(3, 0, 0, 3), 2);
    Count count = Engine.count(tea, Options.defaults());
    assertThat(count.estimateValue().orElseThrow()).isEqualByComparingTo("0.1");
    assertThat(count.estimate()).contains(BigInteger.ONE);
  }
}
