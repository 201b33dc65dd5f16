package org.countbound.engine.race;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.countbound.engine.core.CountStopped;
import org.countbound.engine.core.Subject;
import org.countbound.engine.core.Tuned;
import org.jspecify.annotations.Nullable;

/** What happened in the races of a count, for people to read. */
public final class Trace {
  /** A count may have thousands of branches. */
  @Tuned private static final int MOST_RACES_KEPT = 200;

  private final Step root = new Step("", null);
  private final Set<String> answering = new LinkedHashSet<>();
  private int races;

  /** A race, or a method's turns in one. */
  final class Step {
    private final String label;
    private final @Nullable Method method;
    private final List<Step> within = new ArrayList<>();
    private final Set<String> helpers = new LinkedHashSet<>();
    private @Nullable Step owner;
    private String outcome = "";
    private boolean isWon;
    long work;

    private Step(String label, @Nullable Method method) {
      this.label = label;
      this.method = method;
    }

    Step turnOf(Method entry) {
      Step turn = new Step(entry.name(), entry);
      turn.owner = this;
      within.add(turn);
      return turn;
    }

    void answered() {
      outcome = "answered";
      Step race = requireNonNull(owner);
      race.isWon = true;
      Set<String> credited = race.owner == null ? answering : race.owner.helpers;
      credited.add(label);
      credited.addAll(helpers);
    }

    void stopped(CountStopped stop) {
      outcome =
          (stop.reason() == CountStopped.Reason.DECLINED ? "declined: " : "stopped: ")
              + stop.getMessage();
    }

    private void print(String indent, List<String> lines) {
      String ending =
          !outcome.isEmpty()
              ? outcome
              : owner != null && owner.isWon ? "was overtaken" : "had not finished";
      lines.add(
          indent
              + (method == null
                  ? label
                  : String.format(Locale.ROOT, "%s, work %,d: %s", label, work, ending)));
      within.forEach(step -> step.print(indent + "  ", lines));
    }
  }

  Step race(Subject subject, @Nullable Runner parent) {
    Step race = new Step(subject.summary(), null);
    race.owner = parent == null ? null : parent.step;
    if (++races <= MOST_RACES_KEPT) {
      requireNonNullElse(race.owner, root).within.add(race);
    }
    return race;
  }

  /** Adds a step that is no race. */
  public void say(String text) {
    root.within.add(new Step(text, null));
  }

  /** The names of the methods that gave the answer, or a part of it. */
  public Set<String> answering() {
    return answering;
  }

  /**
   * Each subject, with the methods that had a turn on it below, and their own subjects below them.
   */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    root.within.forEach(step -> step.print("", lines));
    if (races > MOST_RACES_KEPT) {
      lines.add("and " + (races - MOST_RACES_KEPT) + " more races");
    }
    return lines;
  }
}
