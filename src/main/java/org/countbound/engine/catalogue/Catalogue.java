package org.countbound.engine.catalogue;

import org.countbound.engine.form.SumForm;
import org.countbound.engine.form.TableForm;
import org.countbound.engine.rewrite.Branching;
import org.countbound.engine.exact.InclusionExclusion;
import org.countbound.engine.race.Lineup;
import org.countbound.engine.exact.DenseCounts;
import org.countbound.engine.exact.ClippedHalves;
import org.countbound.engine.tables.EntropyBounds;
import org.countbound.engine.form.GeneralForm;
import org.countbound.engine.rewrite.LumpMoves;
import org.countbound.engine.rewrite.Bracketing;
import org.countbound.engine.thesis.Thesis;
import org.countbound.engine.fourier.Fourier;
import org.countbound.engine.fisher.Crosstab;
import org.countbound.engine.sweep.Sweep;
import org.countbound.engine.fisher.FisherRunners;
import org.countbound.engine.exact.RoundedCounts;
import java.util.List;
import org.countbound.engine.tables.LatticeInversion;
import org.countbound.engine.rewrite.Gridding;
import org.countbound.engine.tables.TableMargins;
import org.countbound.engine.exact.MeetInTheMiddle;
import org.countbound.engine.race.Method;
import org.countbound.engine.tables.RemainderCounts;
import org.countbound.engine.form.Form;
import org.countbound.engine.exact.FewWeights;
import org.countbound.engine.exact.SmallSubsets;
import org.countbound.engine.form.StagedForm;
import org.countbound.engine.exact.SparseHalves;
import org.countbound.engine.form.SumQuestion;
import org.countbound.engine.exact.SubsetSearch;
import static org.countbound.engine.Algorithm.AUTO;
import static org.countbound.engine.Algorithm.EXACT;
import static org.countbound.engine.Algorithm.FOURIER;
import static org.countbound.engine.Algorithm.FPTAS;
import static org.countbound.engine.Algorithm.STRONG_FPTAS;
import static org.countbound.engine.Algorithm.SWEEP;
import static org.countbound.engine.race.Method.of;
/**
 * Every method of the engine. Each gives its own forecast, and among equal ones the earlier goes
 * first. docs/algorithms.md says where each wins.
 */
public final class Catalogue {
  public static final List<Method> METHODS =
      List.of(
          // Exact counts of sums.
          of("small-subsets", EXACT).planning(SumQuestion.class, SmallSubsets::plans),
          of("dense-counts", EXACT).planning(Form.class, DenseCounts::plans),
          of("halves", EXACT).planning(Form.class, MeetInTheMiddle::plans),
          of("clipped-halves", EXACT).planning(GeneralForm.class, ClippedHalves::plans),
          of("sparse-halves", EXACT).planning(Form.class, SparseHalves::plans),
          of("inclusion-exclusion", EXACT).planning(TableForm.class, InclusionExclusion::plans),
          of("coin-digits", EXACT).planning(GeneralForm.class, FewWeights::byDigits),
          of("coin-polynomials", EXACT).planning(GeneralForm.class, FewWeights::byPolynomials),

          // Fourier inversion, and the rewrites that bring a form within its reach.
          of("sum-inversion", FOURIER).racing(Form.class, Fourier::ofSums),
          of("table-inversion", FOURIER).racing(TableForm.class, Fourier::ofTable),
          of("coarsening", EXACT).under(AUTO).racing(Form.class, Bracketing::coarsened),
          of("squeezing", EXACT).under(AUTO).replacing(StagedForm.class, LumpMoves::squeezed),
          of("lumps", EXACT).replacing(Form.class, LumpMoves::moved),
          of("subset-branches", EXACT).replacing(GeneralForm.class, Branching::ofSubsets),
          of("giants", EXACT)
              .replacing(StagedForm.class, Branching::atFewGiants)
              .racing(StagedForm.class, Branching::atGiants),
          of("clusters", EXACT).under(AUTO).racing(SumForm.class, Bracketing::inClusters),

          // Dynamic programmes that round. For one limit a sweep is always there, as an FPTAS.
          of("gridding", SWEEP).under(AUTO).racing(SumForm.class, Gridding::runners),
          of("sum-sweep", SWEEP).racing(StagedForm.class, Sweep::ofSums),
          of("table-sweep", SWEEP).racing(TableForm.class, Sweep::ofTable),
          of("general-sweep", SWEEP).racing(Form.class, Sweep::ofAnyForm),
          of("doubles", SWEEP).under(AUTO, EXACT).racing(Form.class, RoundedCounts::runners),

          // A fixed number of single items.
          of("subset-search", EXACT)
              .planning(GeneralForm.class, SubsetSearch::plans)
              .racing(GeneralForm.class, SubsetSearch::runners),
          of("subset-giants", EXACT).under(AUTO).racing(GeneralForm.class, Branching::atOutliers),

          // Tables with three or more rows.
          of("remainder-counts", EXACT).racing(TableMargins.class, RemainderCounts::runners),
          of("entropy-bounds", FOURIER).under(AUTO).racing(TableMargins.class, EntropyBounds::runners),
          of("lattice-inversion", FOURIER).racing(TableMargins.class, LatticeInversion::runners),

          // Fisher's test.
          of("exact-network", EXACT).racing(Crosstab.class, FisherRunners::exactNetwork),
          of("four-cells", SWEEP).racing(Crosstab.class, FisherRunners::fourCells),
          of("cell-bounds", FOURIER).under(AUTO).racing(Crosstab.class, FisherRunners::cellBounds),
          of("rounded-network", SWEEP).racing(Crosstab.class, FisherRunners::roundedNetwork),
          of("surprise-inversion", FOURIER).racing(Crosstab.class, FisherRunners::inversion),

          // The thesis, as it is written.
          of("fptas", FPTAS).under(FPTAS).racing(Form.class, Thesis::runners),
          of("strong-fptas", STRONG_FPTAS).under(STRONG_FPTAS).racing(StagedForm.class, Thesis::runners));

  public static final Lineup ALL = new Lineup(METHODS, METHODS, null);

  private Catalogue() {}
}
