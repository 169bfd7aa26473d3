package dev.grapevine.tlrm.report;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Simulation;
import dev.grapevine.tlrm.Tcic;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Plays the model forwards, message by message, as it is defined. It shares no code with the
 * solver's sampling, so it can check that. One thread reuses it from run to run.
 */
public final class Playout {
  private static final int RUMOR = -1;

  // Each stratum has three measures, which follow the total and the credit of each seed.
  private static final int THREATENED = 0;
  private static final int SAVED = 1;
  private static final int LOST = 2;

  /** A message, from the rumor or from the seed at some position, or else a node's decision. */
  private record Event(long time, boolean decision, int node, int origin) {}

  private final Run run;
  private final Scenario scenario;
  private final Adjacency out;
  private final int[] sources;
  private final int[] seeds;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(
          Comparator.comparingLong(event -> 2 * event.time() + (event.decision() ? 1 : 0)));

  /** The nodes that the rumor takes when there is no campaign, its sources first. */
  private final IntArrayList threatened = new IntArrayList();

  private final IntArrayList informed = new IntArrayList();
  private final boolean[] isThreatened;
  private final boolean[] decided;
  private final int[] messages;
  private final int[] origin;
  private long coins;

  private Playout(Run run, Scenario scenario, int[] seeds) {
    this.run = run;
    this.scenario = scenario;
    this.seeds = seeds;
    out = scenario.graph().out();
    sources = scenario.rumor().sources();
    isThreatened = new boolean[out.nodeCount()];
    decided = new boolean[out.nodeCount()];
    messages = new int[out.nodeCount()];
    origin = new int[out.nodeCount()];
  }

  /** Scores seeds. Each one's gain is the loss avoided by the nodes that follow its message. */
  public static Answer evaluate(Problem problem, Run run, Scenario scenario, int[] seeds) {
    Adoptions.record(
        problem, run, scenario.losses()::of, () -> new Playout(run, scenario, seeds)::trace);
    GroupReport report = new GroupReport(problem, run, scenario);
    Strata strata = scenario.strata();
    List<Moments> measures =
        Simulation.play(
            run,
            "evaluate",
            problem.runs(),
            place(seeds, strata.count(), THREATENED),
            () -> new Playout(run, scenario, seeds)::play);
    List<Share> shares =
        IntStream.range(0, strata.count())
            .mapToObj(
                i ->
                    Share.simulated(
                        measures.get(place(seeds, i, THREATENED)),
                        measures.get(place(seeds, i, SAVED)),
                        measures.get(place(seeds, i, LOST))))
            .toList();
    List<Pick> picks =
        IntStream.range(0, seeds.length)
            .mapToObj(i -> Pick.seed(seeds[i], measures.get(1 + i).mean()))
            .toList();
    Answer answer =
        Simulation.answer(problem, picks, measures.get(0), 0, scenario.atStake(run))
            .withMetric("baseline", shares.stream().mapToDouble(Share::loss).sum());
    return report.withDiagnosis(report.withShares(answer, shares), shares, "this selection");
  }

  private static int place(int[] seeds, int stratum, int measure) {
    return 1 + seeds.length + 3 * stratum + measure;
  }

  private void play(Rng rng, double[] measures) {
    coins = rng.nextLong();
    spreadRumorAlone();
    compete(rng, seeds, (node, time) -> {});
    for (int i = sources.length; i < threatened.size(); i++) {
      int node = threatened.getInt(i);
      int stratum = scenario.strata().of(node);
      double loss = scenario.losses().of(node);
      boolean saved = origin[node] != RUMOR;
      measures[place(seeds, stratum, THREATENED)] += loss;
      measures[place(seeds, stratum, saved ? SAVED : LOST)] += loss;
      if (saved) {
        measures[0] += loss;
        measures[1 + origin[node]] += loss;
      }
    }
  }

  /** The campaign comes first, so that it has the same luck as in {@link #play}. */
  private void trace(Rng rng, Adoptions.Log without, Adoptions.Log with) {
    coins = rng.nextLong();
    spreadRumorAlone();
    compete(rng, seeds, with);
    compete(rng, new int[0], without);
  }

  private void spreadRumorAlone() {
    threatened.forEach((int node) -> isThreatened[node] = false);
    threatened.clear();
    for (int source : sources) {
      isThreatened[source] = true;
      threatened.add(source);
    }
    for (int next = 0; next < threatened.size(); next++) {
      run.checkpoint();
      int node = threatened.getInt(next);
      for (int arc = out.begin(node); arc < out.end(node); arc++) {
        if (isLive(node, arc) && !isThreatened[out.neighbor(arc)]) {
          isThreatened[out.neighbor(arc)] = true;
          threatened.add(out.neighbor(arc));
        }
      }
    }
  }

  /** Plays until every threatened node has decided, and logs those that follow the rumor. */
  private void compete(Rng rng, int[] campaign, Adoptions.Log misled) {
    for (int i = 0; i < informed.size(); i++) {
      messages[informed.getInt(i)] = 0;
      decided[informed.getInt(i)] = false;
    }
    informed.clear();
    for (int source : sources) {
      start(source, RUMOR);
    }
    for (int i = 0; i < campaign.length; i++) {
      start(campaign[i], i);
    }
    for (int undecided = threatened.size(); undecided > 0; ) {
      run.checkpoint();
      Event event = events.remove();
      if (event.decision()) {
        decide(event.node(), event.time(), rng);
        undecided -= isThreatened[event.node()] ? 1 : 0;
        if (origin[event.node()] == RUMOR && event.time() > 0) {
          misled.adopts(event.node(), event.time());
        }
      } else if (!decided[event.node()]) {
        receive(event, rng);
      }
    }
    events.clear();
  }

  private void start(int node, int side) {
    informed.add(node);
    origin[node] = side;
    events.add(new Event(0, true, node, side));
  }

  private void receive(Event message, Rng rng) {
    int node = message.node();
    if (messages[node]++ == 0) {
      informed.add(node);
      events.add(new Event(message.time() + scenario.tcic().windows().at(node), true, node, RUMOR));
    }
    // Each message so far is the one that is kept with the same chance.
    if (rng.nextInt(messages[node]) == 0) {
      origin[node] = message.origin();
    }
  }

  private void decide(int node, long time, Rng rng) {
    decided[node] = true;
    for (int arc = out.begin(node); arc < out.end(node); arc++) {
      if (isLive(node, arc) && !decided[out.neighbor(arc)]) {
        long arrival =
            time + (origin[node] == RUMOR ? 1 : truthDelay(node, out.neighbor(arc), rng));
        events.add(new Event(arrival, false, out.neighbor(arc), origin[node]));
      }
    }
  }

  private int truthDelay(int tail, int head, Rng rng) {
    Tcic.Delays delays = scenario.tcic().delays();
    double mean =
        delays.isEven() ? delays.common() : delays.of(scenario.graph().in().find(head, tail));
    if (delays.fixed()) {
      return (int) mean;
    }
    int steps = 1;
    while (rng.nextDouble() * mean >= 1) {
      steps++;
    }
    return steps;
  }

  /** The coin falls the same way with and without the campaign. */
  private boolean isLive(int node, int arc) {
    return Rng.unit(Rng.hash(coins, arc)) < out.probability(node, arc);
  }
}
