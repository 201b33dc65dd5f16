package org.countbound.engine.rewrite;

import java.math.BigInteger;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Enclosure;
import org.countbound.engine.core.Goal;
import org.countbound.engine.core.Tuned;
import org.countbound.engine.race.Task;

/**
 * Counts a problem whose lumps were squeezed together, and widens the bounds by what that changed.
 */
final class Squeezing implements Attempt {
  @Tuned private static final double SHARE = 0.9;

  private final Lumps.Squeeze squeeze;
  private final Goal goal;
  private final Goal own;
  private final Attempt attempt;

  Squeezing(Lumps.Squeeze squeeze, Task<?, Goal> task) {
    this.squeeze = squeeze;
    goal = task.goal();
    own = new Goal(StrictMath.expm1(SHARE * StrictMath.log1p(goal.epsilon())));
    attempt = new Branching(Branches.of(squeeze.reduction()), task, own);
  }

  @Override
  public void advance() {
    attempt.advance();
    if (own.isMet()) {
      Enclosure found = own.best().orElseThrow();
      goal.offer(
          new Enclosure(
              found.lower().subtract(squeeze.gained()).max(BigInteger.ONE),
              found.upper().add(squeeze.lost())));
      if (!goal.isMet()) {
        throw CountStopped.declined("squeezing the lumps changed the count too much");
      }
    }
  }

  @Override
  public double nextWork() {
    return attempt.nextWork();
  }

  @Override
  public double nextBytes() {
    return attempt.nextBytes();
  }
}
