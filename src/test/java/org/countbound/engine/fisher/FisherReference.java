package org.countbound.engine.fisher;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.countbound.engine.Fraction;
import org.countbound.problem.ExactTest;
import org.countbound.problem.Numbers;

/** Fisher's test by listing every table, in whole numbers. */
public final class FisherReference {
  private final long[] rows;
  private final long[] columns;

  /** For each product of the cells' factorials, how many tables have it. */
  private final Map<List<Long>, Map<BigInteger, BigInteger>> known = new HashMap<>();

  private FisherReference(long[][] table) {
    rows = Arrays.stream(table).mapToLong(row -> Arrays.stream(row).sum()).toArray();
    columns =
        IntStream.range(0, table[0].length)
            .mapToLong(j -> Arrays.stream(table).mapToLong(row -> row[j]).sum())
            .toArray();
  }

  public static ExactTest test(long[][] table) {
    return ExactTest.fisher(
        Numbers.of(Arrays.stream(table).flatMapToLong(Arrays::stream).toArray()), table[0].length);
  }

  static BigInteger factorial(long count) {
    return LongStream.rangeClosed(2, count)
        .mapToObj(BigInteger::valueOf)
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  private static BigInteger factorials(LongStream counts) {
    return counts.mapToObj(FisherReference::factorial).reduce(BigInteger.ONE, BigInteger::multiply);
  }

  public static Fraction twoSided(long[][] table) {
    FisherReference listing = new FisherReference(table);
    BigInteger observed =
        factorials(Arrays.stream(table).flatMapToLong(Arrays::stream))
            .multiply(BigInteger.valueOf(10_000_000));
    BigInteger ofColumns = factorials(Arrays.stream(listing.columns));
    BigInteger extreme = BigInteger.ZERO;
    BigInteger all = BigInteger.ZERO;
    for (Map.Entry<BigInteger, BigInteger> tables :
        listing.from(0, Arrays.stream(listing.rows).boxed().toList()).entrySet()) {
      BigInteger weight = ofColumns.divide(tables.getKey()).multiply(tables.getValue());
      all = all.add(weight);
      extreme =
          tables.getKey().multiply(BigInteger.valueOf(10_000_001)).compareTo(observed) >= 0
              ? extreme.add(weight)
              : extreme;
    }
    return new Fraction(extreme, all);
  }

  private Map<BigInteger, BigInteger> from(int column, List<Long> left) {
    if (column == columns.length) {
      return Map.of(BigInteger.ONE, BigInteger.ONE);
    }
    List<Long> key = Stream.concat(Stream.of((long) column), left.stream()).toList();
    if (!known.containsKey(key)) {
      Map<BigInteger, BigInteger> found = new HashMap<>();
      fill(column, 0, columns[column], new ArrayList<>(left), BigInteger.ONE, found);
      known.put(key, found);
    }
    return known.get(key);
  }

  private void fill(
      int column,
      int row,
      long rest,
      List<Long> left,
      BigInteger product,
      Map<BigInteger, BigInteger> found) {
    if (row == rows.length) {
      from(column + 1, List.copyOf(left))
          .forEach(
              (later, tables) -> found.merge(later.multiply(product), tables, BigInteger::add));
      return;
    }
    long had = left.get(row);
    for (long cell = row == rows.length - 1 ? rest : 0; cell <= Math.min(rest, had); cell++) {
      left.set(row, had - cell);
      fill(column, row + 1, rest - cell, left, product.multiply(factorial(cell)), found);
    }
    left.set(row, had);
  }

  /** Subjects fall in uneven rows and columns, and with some chance on the diagonal. */
  public static long[][] draw(
      int rows, int columns, int subjects, double association, Random random) {
    double[] down = shares(rows, random);
    double[] across = shares(columns, random);
    long[][] table = new long[rows][columns];
    for (int subject = 0; subject < subjects; subject++) {
      int column = pick(across, random);
      table[random.nextDouble() < association ? column % rows : pick(down, random)][column]++;
    }
    return table;
  }

  private static double[] shares(int size, Random random) {
    double[] ends =
        DoubleStream.generate(() -> random.nextExponential() + random.nextExponential())
            .limit(size)
            .toArray();
    Arrays.parallelPrefix(ends, Double::sum);
    return ends;
  }

  private static int pick(double[] ends, Random random) {
    return -1 - Arrays.binarySearch(ends, random.nextDouble(ends[ends.length - 1]));
  }

  /** A sum of permutation patterns, so that all rows have one sum and all columns another. */
  static long[][] drawWithEqualMargins(int rows, int columnsPerRow, int columnSum, Random random) {
    long[][] table = new long[rows][rows * columnsPerRow];
    List<Integer> order =
        new ArrayList<>(IntStream.range(0, rows * columnsPerRow).boxed().toList());
    for (int layer = 0; layer < columnSum; layer++) {
      if (random.nextInt(4) > 0) {
        Collections.shuffle(order, random);
      }
      IntStream.range(0, order.size()).forEach(i -> table[i % rows][order.get(i)]++);
    }
    return table;
  }

  public static Fraction twoSided(ExactTest test) {
    long[][] cells = new long[test.numbers().size() / test.size()][test.size()];
    for (int i = 0; i < test.numbers().size(); i++) {
      cells[i / test.size()][i % test.size()] = test.numbers().unscaled(i);
    }
    return twoSided(cells);
  }
}
