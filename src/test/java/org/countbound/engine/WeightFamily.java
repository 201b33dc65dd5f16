package org.countbound.engine;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Kinds of weights on which one method or another has trouble. */
public enum WeightFamily {
  NEAR_EQUAL,
  DENOMINATIONS,
  UNRELATED_CLUSTERS,
  LOOSE_CLUSTERS,
  NESTED_LUMPS,
  PARETO,
  LOG_NORMAL,
  GEOMETRIC,
  WIDE_UNIFORM,
  WIDE_LUMPS,
  WIDE_GEOMETRIC,
  CENTS_AS_DOUBLES,
  THIRDS_AS_DOUBLES,
  DIFFERENCES_OF_DOUBLES,
  LOGARITHMS;

  public List<BigDecimal> draw(int size, Random random) {
    long unit = 1_000_000_007L + random.nextInt(1 << 30);
    long[] centres = random.longs(3, unit, 3 * unit).toArray();
    return IntStream.range(0, size).mapToObj(i -> draw(i, size, unit, centres, random)).toList();
  }

  private BigDecimal draw(int i, int size, long unit, long[] centres, Random random) {
    return switch (this) {
      case NEAR_EQUAL -> whole(unit + random.nextInt(100_000));
      case DENOMINATIONS ->
          whole(unit * new int[] {1, 2, 5, 10, 50}[random.nextInt(5)] + random.nextInt(1000));
      case UNRELATED_CLUSTERS -> whole(centres[i % 3] + random.nextInt(1000));
      case LOOSE_CLUSTERS -> whole(unit * (1 + i % 3) + random.nextInt((int) (unit / 300)));
      case NESTED_LUMPS ->
          whole(1000 * unit * (1 + i % 2) + 1_000_000L * random.nextInt(3) + random.nextInt(50));
      case PARETO -> whole((long) (1e4 / StrictMath.pow(1 - random.nextDouble(), 1.5)));
      case LOG_NORMAL -> whole(1 + (long) (1e6 * StrictMath.exp(3 * random.nextGaussian())));
      case GEOMETRIC -> whole((long) StrictMath.pow(2, 45.0 * i / size) + random.nextInt(10));
      case WIDE_UNIFORM -> new BigDecimal(new BigInteger(200, random));
      case WIDE_LUMPS ->
          new BigDecimal(
              BigInteger.valueOf(unit)
                  .pow(5)
                  .multiply(BigInteger.valueOf(1 + random.nextInt(12)))
                  .add(new BigInteger(70, random)));
      case WIDE_GEOMETRIC -> new BigDecimal(new BigInteger(1 + 300 * i / size, random));
      case CENTS_AS_DOUBLES -> BigDecimal.valueOf(0.01 * (1 + random.nextInt(500)));
      case THIRDS_AS_DOUBLES -> BigDecimal.valueOf((1 + random.nextInt(12)) / 3.0);
      case DIFFERENCES_OF_DOUBLES ->
          BigDecimal.valueOf(
              Math.abs(
                  0.1 * random.nextInt(60)
                      - (0.1 * random.nextInt(30) + 0.1 * random.nextInt(30))));
      case LOGARITHMS -> BigDecimal.valueOf(StrictMath.log(2 + random.nextInt(5)));
    };
  }

  private static BigDecimal whole(long value) {
    return BigDecimal.valueOf(value);
  }
}
