package org.countbound.engine.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.ForProof;
import org.countbound.engine.core.Tuned;

/**
 * Signed counts for the amounts from {@code high} downward that are still to be paid. Each is
 * sliced into digits, one in each plane of longs, so that adding needs no objects.
 */
final class CarryTable {
  @ForProof private static final int DIGIT_BITS = 46;

  /** Every cell lies within two to this power, so two can be added. */
  @ForProof private static final int USABLE_BITS = 61;

  @Tuned private static final double ROOM_TO_GROW = 1.25;

  private final Budget budget;
  private final List<long[]> planes = new ArrayList<>();
  private BigInteger high;
  private int length;
  private int usedBits = DIGIT_BITS;

  /** What other tables hold meanwhile. */
  private final double otherBytes;

  CarryTable(BigInteger high, double otherBytes, Budget budget) {
    this.high = high;
    this.otherBytes = otherBytes;
    this.budget = budget;
    planes.add(new long[0]);
  }

  /** The most that some tables hold, with the copy that a plane needs while it grows. */
  static double bytesOf(double tables, double length, double bits) {
    return Long.BYTES * ROOM_TO_GROW * length * (tables * (1 + bits / DIGIT_BITS) + 1);
  }

  double bytes() {
    return otherBytes + (double) Long.BYTES * planes.size() * planes.get(0).length;
  }

  /** Sets the count for an amount that has none yet. */
  void put(BigInteger amount, BigInteger ways) {
    int index = high.subtract(amount).intValueExact();
    growTo(index + 1L);
    int top = ways.bitLength() / DIGIT_BITS;
    for (int plane = 0; plane <= top; plane++) {
      long digits = ways.shiftRight(plane * DIGIT_BITS).longValue();
      plane(plane)[index] = plane == top ? digits : digits & ((1L << DIGIT_BITS) - 1);
    }
  }

  /** Adds a table whose amounts are no higher. */
  void add(CarryTable lower) {
    int offset = high.subtract(lower.high).intValueExact();
    growTo((long) offset + lower.length);
    usedBits = Math.max(usedBits, lower.usedBits);
    for (int p = 0; p < lower.planes.size(); p++) {
      long[] own = plane(p);
      long[] other = lower.planes.get(p);
      for (int i = 0; i < lower.length; i++) {
        own[offset + i] += other[i];
      }
      budget.spend(lower.length);
    }
    doubled();
  }

  /** Each amount may be lowered by a weight, once. */
  void takeOrLeave(int weight) {
    if (length == 0) {
      return;
    }
    growTo(
        high.bitLength() < Integer.SIZE
            ? Math.min(high.longValue() + 1, (long) length + weight)
            : (long) length + weight);
    for (long[] plane : planes) {
      for (int i = length - 1; i >= weight; i--) {
        plane[i] += plane[i - weight];
      }
      budget.spend(20 + length / 2);
    }
    doubled();
  }

  /** Keeps the even amounts, and halves them. */
  void halve() {
    int first = high.testBit(0) ? 1 : 0;
    length = (length - first + 1) / 2;
    high = high.shiftRight(1);
    long magnitudes = 0;
    for (long[] plane : planes) {
      for (int i = 0; i < length; i++) {
        long cell = plane[2 * i + first];
        plane[i] = cell;
        magnitudes |= cell ^ (cell >> 63);
      }
      budget.spend(20L + length);
    }
    usedBits = Long.SIZE - Long.numberOfLeadingZeros(magnitudes);
    budget.spend(high.bitLength() / 16);
  }

  /** The count for the highest amount. */
  BigInteger first() {
    BigInteger count = BigInteger.ZERO;
    for (int p = planes.size() - 1; p >= 0 && length > 0; p--) {
      count = count.shiftLeft(DIGIT_BITS).add(BigInteger.valueOf(planes.get(p)[0]));
    }
    return count;
  }

  private void doubled() {
    if (++usedBits > USABLE_BITS) {
      carry();
    }
  }

  /** Top down, so a digit may keep a carry from below, and stays within one more bit. */
  private void carry() {
    for (int p = planes.size() - 1; p >= 0; p--) {
      long[] plane = planes.get(p);
      long magnitudes = 0;
      for (int i = 0; p == planes.size() - 1 && i < length; i++) {
        magnitudes |= plane[i] ^ (plane[i] >> 63);
      }
      if (p < planes.size() - 1 || magnitudes >> DIGIT_BITS != 0) {
        long[] above = plane(p + 1);
        for (int i = 0; i < length; i++) {
          above[i] += plane[i] >> DIGIT_BITS;
          plane[i] &= (1L << DIGIT_BITS) - 1;
        }
      }
      budget.spend(20L + length);
    }
    usedBits = DIGIT_BITS + 1;
  }

  private long[] plane(int index) {
    if (index == planes.size()) {
      budget.require(bytes() + (double) Long.BYTES * planes.get(0).length);
      planes.add(new long[planes.get(0).length]);
    }
    return planes.get(index);
  }

  private void growTo(long wanted) {
    if (wanted > planes.get(0).length) {
      int room = Budget.arrayLength(ROOM_TO_GROW * (double) wanted);
      budget.require(otherBytes + (planes.size() + 1.0) * Long.BYTES * room);
      planes.replaceAll(plane -> Arrays.copyOf(plane, room));
    }
    if (wanted > length) {
      planes.forEach(plane -> Arrays.fill(plane, length, (int) wanted, 0));
      length = (int) wanted;
    }
  }
}
