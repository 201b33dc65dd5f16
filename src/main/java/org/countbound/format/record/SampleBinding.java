package org.countbound.format.record;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.countbound.format.Spelling;
import org.countbound.problem.Alternative;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Numbers;
import org.countbound.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Makes a test on samples of a record's fields, and gives any test its alternative. */
final class SampleBinding {
  /** Arithmetic on doubles leaves a short decimal right to so many digits. */
  private static final MathContext SOUND_DIGITS = new MathContext(12);

  private static final int SHORT_DIGITS = 5;
  private static final Set<String> OTHER_OPTIONS =
      Set.of("mu", "tail", "tails", "side", "sided", "zeromethod", "or", "midp");
  private static final Pattern OFF = Pattern.compile("(?i)|false|no|0|0\\.0|NaN?");

  private SampleBinding() {}

  static ExactTest test(Fields record, Problem test) {
    boolean paired = ProblemSyntax.isPaired(test);
    NumberList x = sample(record, Field.X);
    NumberList y = sample(record, Field.Y);
    if (x == null || (y == null && !paired)) {
      String advice = x == null && y == null ? Advice.onLists(Advice.namesOf(record.others)) : "";
      Field missing = x == null ? Field.X : Field.Y;
      throw RecordFault.invalid(
          "%s is missing; %s takes %s%s"
              .formatted(
                  missing,
                  test,
                  paired ? "differences x, or pairs x and y" : "the samples x and y",
                  advice.isEmpty() ? Advice.onKeys(missing, record.others) : advice));
    }
    if (Stream.of(Field.X, Field.Y)
        .map(record::entry)
        .allMatch(entry -> entry == null || entry.list == null || entry.isNumber())) {
      throw RecordFault.invalid("x is a single number, not a list");
    }
    if (y == null) {
      return ExactTest.of(test, checked(record, Field.X));
    }
    if (x.weight() + y.weight() > InputLimits.NUMBERS) {
      throw InputLimits.passed("x and y have", InputLimits.NUMBERS, "numbers");
    }
    if (test == Problem.RANK_SUM && !(x.isFinite() && y.isFinite())) {
      BigDecimal far =
          largestSize(x).max(largestSize(y)).setScale(0, RoundingMode.UP).add(BigDecimal.ONE);
      return ExactTest.of(test, withStandIns(x, far), withStandIns(y, far));
    }
    return ExactTest.of(test, checked(record, Field.X), checked(record, Field.Y));
  }

  /** A sample may come as text, or as one number. */
  private static @Nullable NumberList sample(Fields record, Field field) {
    Entry entry = record.entry(field);
    if (entry != null && entry.list == null && entry.scalar != null) {
      if (entry.isNumber()) {
        entry.startNumbers().scalar(entry.scalar);
      } else if (!Gaps.isMissing(entry.scalar.text().strip())) {
        ListText.read(entry.scalar.text(), entry.startNumbers());
      }
    }
    return record.listIfAny(field);
  }

  private static BigDecimal largestSize(NumberList sample) {
    Numbers values = sample.withZeroForInfinity();
    return IntStream.range(0, values.size())
        .mapToObj(i -> values.get(i).abs())
        .reduce(BigDecimal.ZERO, BigDecimal::max);
  }

  /** A number beyond all others has the rank of an infinite one. */
  private static Numbers withStandIns(NumberList sample, BigDecimal far) {
    Numbers values = sample.withZeroForInfinity();
    return Numbers.of(
        IntStream.range(0, values.size())
            .mapToObj(
                i -> values.get(i).add(far.multiply(BigDecimal.valueOf(sample.infiniteSign(i)))))
            .toList());
  }

  /** Notes a value such as 0.30000000000000004, which no longer ties with 0.3. */
  private static Numbers checked(Fields record, Field field) {
    Numbers values = record.amounts(field);
    for (int i = 0; values.scale() > SOUND_DIGITS.getPrecision() && i < values.size(); i++) {
      BigDecimal value = values.get(i).stripTrailingZeros();
      BigDecimal rounded = value.round(SOUND_DIGITS).stripTrailingZeros();
      if (value.precision() > SOUND_DIGITS.getPrecision() && rounded.precision() <= SHORT_DIGITS) {
        record.notes.add(
            Note.ASSUMED,
            "%s holds %s, which does not tie with %s; round what was computed in doubles"
                .formatted(field, RecordFault.quote(value.toString()), rounded));
        break;
      }
    }
    return values;
  }

  /** Takes the record's alternative, and leaves it among the tags in its usual spelling. */
  static ExactTest withAlternative(Fields record, ExactTest test) {
    Entry entry = record.entry(Field.ALTERNATIVE);
    String stated =
        entry == null ? "" : requireNonNullElse(record.tags.remove(entry.key.name().strip()), "");
    Alternative alternative =
        switch (Spelling.simplified(stated).replace(".", "")) {
          case "", "na", "nan", "twosided" -> Alternative.TWO_SIDED;
          case "less" -> Alternative.LESS;
          case "greater" -> Alternative.GREATER;
          default ->
              throw RecordFault.invalid(
                  "alternative is "
                      + RecordFault.quote(stated)
                      + "; use two-sided, less or greater");
        };
    record.tags.forEach(
        (key, value) -> {
          if (isOtherOption(key, value, test.problem())) {
            record.notes.ignored(key);
          }
        });
    record.tags.put(Field.ALTERNATIVE.toString(), alternative.toString());
    return test.withAlternative(alternative);
  }

  /** Whether a tag is an option of R's or SciPy's tests, and asks for what is not done anyway. */
  private static boolean isOtherOption(String key, String value, Problem test) {
    String name = Key.of(key).simple().replace(".", "");
    return name.equals("paired")
        ? OFF.matcher(value).matches() == ProblemSyntax.isPaired(test)
        : OTHER_OPTIONS.contains(name) && !OFF.matcher(value).matches();
  }
}
