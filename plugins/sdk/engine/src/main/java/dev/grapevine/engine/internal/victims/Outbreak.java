package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import dev.grapevine.engine.internal.planning.Frequency;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A rumor on a graph, with the cheapest way to draw its victims. The graph and a pilot decide that,
 * and never a clock.
 *
 * <ul>
 *   <li>Where cascades die out, paths are forced along a {@link Potential}.
 *   <li>Where they are critical, paths are forced up to a {@link HorizonWalk horizon}, and random
 *       roots bound the weight of the few victims beyond it.
 *   <li>Where they are giant, or the graph is small, {@link RandomRoots} are tried.
 * </ul>
 */
public final class Outbreak {
  /** Random roots find victims cheaply enough if the rumor takes this part of them. */
  private static final double COMMON = 1.0 / 16;

  /** A path up to a horizon costs about as much as this many random roots. */
  private static final double HORIZON_COST = 64;

  /** A forced first step loses the search from both ends, which costs about this factor. */
  private static final double FIRST_STEP_COST = 4;

  private static final int SMALL_GRAPH = 1 << 16;
  private static final int TRIAL_WALKS = 1 << 10;

  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private final Weights weights;
  private final Victims victims;
  private final TailoredPaths tailoredPaths;
  private int @Nullable [] fewExposed;
  private @Nullable Potential shared;
  private @Nullable Tail tail;

  /** Decides how to draw. The rumor must be able to {@link #mayReach reach} some weight. */
  public Outbreak(Run run, Graph graph, Rumor rumor, Weights weights) {
    this.run = run;
    this.graph = graph;
    this.rumor = rumor;
    this.weights = weights;
    tailoredPaths = new TailoredPaths(run, graph, rumor);
    victims = alongPotential().orElseGet(this::withoutPotential);
  }

  /** Whether a path of positive probability leads from a source to a node that passes a test. */
  public static boolean mayReach(Run run, Graph graph, Rumor rumor, IntPredicate test) {
    return !walkExposed(run, graph, rumor, test.negate());
  }

  /** The rumor's expected loss, for a goal in percent. It does no work until it is measured. */
  public static Planning.Baseline baseline(Run run, Graph graph, Rumor rumor, Weights weights) {
    return (margin, risk) ->
        mayReach(run, graph, rumor, node -> weights.of(node) > 0)
            ? new Outbreak(run, graph, rumor, weights).loss(margin, risk)
            : Interval.exactly(0);
  }

  public Victims victims() {
    return victims;
  }

  /** Whole worlds of independent cascade, if a trial finds them the cheaper way to score. */
  public Optional<ForwardWorlds> forwardWorlds() {
    if (victims instanceof ForcedPaths forced && forced.walk() instanceof PotentialWalk) {
      return Optional.empty();
    }
    return ForwardWorlds.ifCheaper(
        run,
        graph,
        victims,
        fewExposed().length == 0
            ? weights.total()
            : Arrays.stream(fewExposed()).mapToDouble(weights::of).sum());
  }

  /**
   * The nodes that the rumor takes in some world, or none if they are most of the graph. Leaving
   * the rest out would then gain less than the search costs.
   */
  private int[] fewExposed() {
    if (fewExposed == null) {
      IntArrayList nodes = new IntArrayList();
      boolean few =
          walkExposed(
              run,
              graph,
              rumor,
              node ->
                  nodes.add(node) && nodes.size() <= Math.max(graph.nodeCount() / 2, SMALL_GRAPH));
      fewExposed = few ? nodes.toIntArray() : new int[0];
    }
    return fewExposed;
  }

  /**
   * A way to draw victims by other weights, which makes no new tables. It may leave out those
   * {@link #beyondHorizon}.
   */
  public Victims reweighted(Weights weights) {
    RandomRoots random =
        randomRoots(weights, !(victims instanceof RandomRoots own) || own.screened());
    Victims forced = random;
    if (victims instanceof ForcedPaths paths && paths.walk() instanceof HorizonWalk walk) {
      forced = new ForcedPaths(rumor, walk.to(graph, weights));
    } else if (shared != null) {
      forced = new ForcedPaths(rumor, new PotentialWalk(rumor, weights, shared, true));
    }
    return forced.scale() < random.scale() ? forced : random;
  }

  /**
   * As {@link #reweighted}, but makes a table for the weights where that spares enough draws. Scale
   * the weights so that the scale of the result is the number of draws that you need.
   *
   * @param enough no table would bring that number below this
   * @param affordable the most draws that you would make
   */
  public Victims tailored(Weights weights, double enough, double affordable) {
    Victims plain = reweighted(weights);
    return shared == null ? plain : tailoredPaths.orElse(plain, weights, enough, affordable);
  }

  /**
   * The most expected weight that lies with victims whom no draw gives. That is 0 unless paths end
   * at a horizon, and holds whenever the bounds on the optimum do.
   */
  public double beyondHorizon() {
    return tail == null ? 0 : tail.most();
  }

  /**
   * Spends a further risk of a round on the same for each part of the nodes. It follows a {@link
   * #bound}.
   */
  public double[] beyondHorizon(IntUnaryOperator partOf, int parts, double riskOfEach) {
    return tail == null ? new double[parts] : tail.boundParts(partOf, parts, riskOfEach);
  }

  /**
   * Spends a round's risk on a bound for the optimum.
   *
   * @param count no feasible selection saves more victims among the round's draws
   */
  public Candidate.Bound bound(Round round, double count) {
    if (tail == null) {
      return round.bound(count, victims.scale());
    }
    Candidate.Bound within =
        new Round(round.size(), round.risk() / 2).bound(count, victims.scale());
    return new Candidate.Bound(
        within.onSample(), within.upper() + tail.bound(round.size(), round.risk() / 2));
  }

  /**
   * Spends a check's risk on the weight of the victims that it counted. It follows a {@link
   * #bound}.
   */
  public Interval interval(Check check, long count) {
    return widened(check.interval(count, victims.scale()));
  }

  /** The same for a part of a check's risk. */
  public Interval interval(long count, long draws, double risk) {
    return widened(CheckRisks.interval(count, draws, risk).times(victims.scale()));
  }

  private Interval loss(double margin, double risk) {
    Interval within =
        Frequency.measure(run, new Found(victims), margin, risk / 2).times(victims.scale());
    if (tail != null) {
      tail.bound((long) (1 / (margin * margin)) << 4, risk / 2);
    }
    return widened(within);
  }

  private Interval widened(Interval within) {
    return new Interval(within.estimate(), within.lower(), within.upper() + beyondHorizon());
  }

  private Optional<Victims> alongPotential() {
    Potential even = Potential.shared(run, graph);
    PotentialWalk walk = null;
    if (even.isFiniteAt(rumor.sources())) {
      shared = even;
      walk = new PotentialWalk(rumor, weights, even, true);
    }
    // The shared potential is for the largest weight at every node, which may be far too much.
    if (!weights.isEven() && (walk == null || !oftenSucceeds(walk))) {
      Potential own = Potential.of(run, graph, weights);
      walk = own.isFiniteAt(rumor.sources()) ? new PotentialWalk(rumor, weights, own, false) : walk;
    }
    return Optional.ofNullable(walk)
        .filter(found -> found.scale() < weights.total())
        .map(found -> new ForcedPaths(rumor, found));
  }

  private boolean oftenSucceeds(PotentialWalk walk) {
    Rng rng = Rng.of(0, "trial walks", 0);
    return IntStream.range(0, TRIAL_WALKS)
            .filter(i -> walk.draw(graph, rng, new IntArrayList()))
            .count()
        >= COMMON * TRIAL_WALKS;
  }

  private Victims withoutPotential() {
    RandomRoots screened = randomRoots(weights, true);
    Pilot pilot = Pilot.of(run, graph, rumor, screened.roots());
    boolean atMostCritical = HorizonWalk.suits(run, graph.in());
    if (pilot.victims() >= COMMON) {
      return atMostCritical ? screened : randomRoots(weights, false);
    }
    double[] firstSteps = {0};
    rumor.forEachFirstStep(run, graph, (from, to, chance) -> firstSteps[0] += chance);
    if (FIRST_STEP_COST * firstSteps[0] < 1) {
      return ForcedFirstStep.of(run, graph, screened);
    }
    if (atMostCritical) {
      int horizon = Math.min(pilot.depth() + 2, HorizonWalk.MOST_STEPS);
      HorizonWalk walk = HorizonWalk.of(run, graph, rumor, weights, horizon);
      if (walk.scale() > 0 && HORIZON_COST * walk.scale() < screened.scale()) {
        tail = new Tail(run, screened, horizon, walk.scale());
        return new ForcedPaths(rumor, walk);
      }
    }
    return screened;
  }

  private RandomRoots randomRoots(Weights weights, boolean screened) {
    Roots roots = fewExposed().length == 0 ? weights.among(graph) : weights.among(fewExposed());
    return new RandomRoots(rumor, roots, weights.total(roots), screened);
  }

  /** A sample is {@code [0]} if it has a victim, and else empty. */
  private record Found(Victims victims) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      int[] found = {0};
      return () -> victims.finder(graph).drawer((victim, sink) -> sink.accept(found, 0, 1));
    }
  }

  /** Visits the exposed nodes while the visitor returns true, and says whether it always did. */
  private static boolean walkExposed(Run run, Graph graph, Rumor rumor, IntPredicate visitor) {
    Adjacency out = graph.out();
    IntArrayList reached = new IntArrayList(rumor.sources());
    BitSet seen = new BitSet();
    Arrays.stream(rumor.certain().toArray()).forEach(seen::set);
    int unseen = graph.nodeCount() - rumor.certain().size();
    for (int next = 0; next < reached.size() && unseen > 0; next++) {
      run.checkpoint();
      int node = reached.getInt(next);
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        int head = out.neighbor(arc);
        if (!seen.get(head) && out.probability(node, arc) > 0) {
          if (!visitor.test(head)) {
            return false;
          }
          seen.set(head);
          unseen--;
          reached.add(head);
        }
      }
    }
    return true;
  }
}
