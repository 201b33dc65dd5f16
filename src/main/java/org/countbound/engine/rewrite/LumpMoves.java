package org.countbound.engine.rewrite;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.countbound.engine.core.Attempt;
import org.countbound.engine.core.Budget;
import org.countbound.engine.core.Goal;
import org.countbound.engine.form.Form;
import org.countbound.engine.form.Reduction;
import org.countbound.engine.form.StagedForm;
import org.countbound.engine.race.Task;

/** The rewrites that move the lumps of a form together. */
public final class LumpMoves {
  /** The lumps of one form, found as they are needed, since both rewrites look through them. */
  private static final class Found {
    private final Iterator<Lumps> rest;
    private final List<Candidate> seen = new ArrayList<>();

    Found(StagedForm form, Budget budget) {
      rest = Lumps.in(form, budget).iterator();
    }

    Optional<Candidate> at(int index) {
      if (index == seen.size() && rest.hasNext()) {
        seen.add(new Candidate(rest.next()));
      }
      return index < seen.size() ? Optional.of(seen.get(index)) : Optional.empty();
    }
  }

  private static final class Candidate {
    private final Lumps lumps;
    private final Optional<Reduction> between;
    private Optional<Reduction> moved;
    private boolean isShrunk;

    Candidate(Lumps lumps) {
      this.lumps = lumps;
      between = lumps.between();
      moved = between;
    }

    Optional<Reduction> moved() {
      if (moved.isEmpty() && !isShrunk) {
        isShrunk = true;
        moved = lumps.shrunk();
      }
      return moved;
    }
  }

  private LumpMoves() {}

  private static Found found(Task<?, ?> task, StagedForm form) {
    return task.shared(Found.class, () -> new Found(form, task.budget()));
  }

  /** Closer than keeps the count, unless the limit lies between two lumps. */
  public static Optional<Attempt> squeezed(Task<StagedForm, Goal> task) {
    Found found = found(task, task.form());
    for (int i = 0; found.at(i).filter(next -> next.between.isEmpty()).isPresent(); i++) {
      Candidate next = found.at(i).orElseThrow();
      Optional<Lumps.Squeeze> squeeze = next.lumps.squeezed(task.goal().epsilon());
      if (squeeze.isPresent() || next.moved().isPresent()) {
        return squeeze.map(closer -> new Squeezing(closer, task));
      }
    }
    return Optional.empty();
  }

  /** As close as keeps the count. */
  public static Optional<Attempt> moved(Task<Form, Goal> task) {
    Optional<Reduction> moved =
        task.form()
            .match(
                staged -> firstMoved(found(task, staged)),
                table -> Optional.empty(),
                general -> Lumps.shrunk(general, task.budget()));
    return moved.map(whole -> new Branching(Branches.of(whole), task, task.goal()));
  }

  private static Optional<Reduction> firstMoved(Found found) {
    for (int i = 0; found.at(i).isPresent(); i++) {
      Optional<Reduction> moved = found.at(i).orElseThrow().moved();
      if (moved.isPresent()) {
        return moved;
      }
    }
    return Optional.empty();
  }
}
