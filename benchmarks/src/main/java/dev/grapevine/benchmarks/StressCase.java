package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A generated graph, and what to ask on it.
 *
 * @param shape further options of {@code graph generate}
 * @param k it is lowered to the number of candidates where it is more
 * @param fair whether a family may give some of its objective up for fairness
 */
record StressCase(
    int nodes, int arcs, String shape, String probability, String model, int k, boolean fair) {
  /**
   * Weighted cascade, tiny and giant cascades, both models, and budgets from one node to all. The
   * first has tight groups and so long paths, which make the compiler vectorize the short loops
   * too.
   */
  static final List<StressCase> ALL =
      List.of(
          new StressCase(
              6000, 30_000, "--undirected --mixing=0.03 --exponent=3", "wc", "ic", 20, false),
          new StressCase(3000, 24_000, "--exponent=2.1", "wc", "lt", 1, true),
          new StressCase(4000, 20_000, "--mixing=0.5", "0.002", "ic", 50, false),
          new StressCase(2000, 16_000, "--undirected", "0.25", "ic", 5, false),
          new StressCase(3000, 9000, "--mixing=0.01", "uniform:0,1", "ic", 1, false),
          new StressCase(2000, 10_000, "--undirected", "wc", "lt", 300, true),
          new StressCase(2000, 12_000, "--group-count=12", "trivalency", "ic", 2000, false));

  Workload workload(Bench bench) {
    String[] options = (shape + " --random-seed=" + ALL.indexOf(this)).split(" ", -1);
    Map<String, String> scalars = new HashMap<>(Variant.SCALARS);
    scalars.putAll(
        Map.of(
            "model", model,
            "quota", k < 10 ? "0..2" : "2.." + k,
            "alpha", fair ? "0.8" : "0"));
    return new Workload(bench.generated(nodes, arcs, options), scalars);
  }

  /** The question, with a delta so small that no true bound fails by chance. */
  Question question(Server server, Variant variant, Workload workload) {
    Question question = variant.question(server, workload).probability(probability);
    if (variant.takes("infected") && !fair) {
      // Everyone is then infected, which makes for far more samples than one small cascade does.
      question = question.without("rumor");
    }
    if (question.has("k")) {
      int barred = question.has("rumor") ? workload.rumor().size() : 0;
      int seeded =
          question.has("seed-count")
              ? Integer.parseInt(workload.scalars().getOrDefault("seed-count", "0"))
              : 0;
      question = question.with("k", Math.min(k, nodes - barred - seeded));
    }
    return (shape.contains("--undirected") ? question.undirected() : question)
        .change(request -> request.getOptionsBuilder().setDelta(1e-9));
  }

  @Override
  public String toString() {
    return "%d nodes, probability %s, %s, k = %d".formatted(nodes, probability, model, k);
  }
}
