package org.countbound.engine.race;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The methods that a count may use, and who watches them.
 *
 * @param first those for the instance itself
 * @param within those for the problems that a rewrite makes
 */
public record Lineup(List<Method> first, List<Method> within, @Nullable Trace trace) {
  public Lineup without(Method absent) {
    return new Lineup(less(first, absent), less(within, absent), trace);
  }

  /** A rewrite still needs the others for its parts. */
  public Lineup only(Method alone) {
    return new Lineup(List.of(alone), within, trace);
  }

  public Lineup tracedBy(@Nullable Trace watcher) {
    return new Lineup(first, within, watcher);
  }

  static List<Method> less(List<Method> methods, Method absent) {
    return methods.stream().filter(method -> !method.name().equals(absent.name())).toList();
  }
}
