package dev.grapevine.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grapevine.api.Algorithm;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** The contract passes a sound algorithm, and catches each kind of fault. */
class AlgorithmContractTest {
  private record Sketch(String name, Function<Context, int[]> body) implements Algorithm {
    @Override
    public String help() {
      return "A sketch";
    }

    @Override
    public List<String> families() {
      return List.of("im", "rps");
    }

    @Override
    public int[] select(Context context) {
      return body.apply(context);
    }
  }

  @Test
  void passesASoundAlgorithmThatStreams() {
    Function<Algorithm.Context, int[]> body =
        context -> {
          context.offer(context.best(node -> context.run().rng("score", node).nextDouble()));
          return context.best(node -> node);
        };

    assertThat(failures(new Sketch("sound", body))).isEmpty();
  }

  @Test
  void catchesABadName() {
    assertThat(failures(new Sketch("My Rank", context -> context.best(node -> node))))
        .containsExactly("description");
  }

  @Test
  void catchesOneThatIgnoresTheConstraints() {
    assertThat(failures(new Sketch("first", context -> IntStream.range(0, context.k()).toArray())))
        .contains(
            "a budget, against a rumor", "excluded nodes", "included nodes", "costs", "quotas")
        .doesNotContain("a budget");
  }

  @Test
  void catchesOneThatKeepsStateOrCountsThreads() {
    AtomicInteger calls = new AtomicInteger();
    Function<Algorithm.Context, int[]> stateful =
        context -> {
          int call = calls.incrementAndGet();
          return context.best(node -> (node + call) % 30);
        };
    Function<Algorithm.Context, int[]> threaded =
        context -> context.best(node -> node % (2 + context.run().threads()));

    assertThat(failures(new Sketch("stateful", stateful))).containsExactly("repetition");
    assertThat(failures(new Sketch("threaded", threaded))).containsExactly("repetition");
  }

  @Test
  void catchesOneThatSwallowsACancellation() {
    Function<Algorithm.Context, int[]> body =
        context ->
            catchThrowable(context.run()::checkpoint) == null
                ? context.best(node -> node)
                : new int[0];

    assertThat(failures(new Sketch("deaf", body))).containsExactly("cancellation");
  }

  private static List<String> failures(Algorithm algorithm) {
    AlgorithmContract contract =
        new AlgorithmContract() {
          @Override
          protected Algorithm algorithm() {
            return algorithm;
          }
        };
    return Stream.concat(
            contract.keepsToEveryConstraint(),
            Stream.of(
                DynamicTest.dynamicTest("description", contract::describesItself),
                DynamicTest.dynamicTest(
                    "repetition", contract::threadsAndEarlierSolvesChangeNothing),
                DynamicTest.dynamicTest("cancellation", contract::letsACancellationPass)))
        .filter(test -> catchThrowable(test.getExecutable()::execute) != null)
        .map(DynamicTest::getDisplayName)
        .toList();
  }
}
