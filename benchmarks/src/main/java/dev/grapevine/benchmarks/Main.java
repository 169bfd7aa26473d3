package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the suites that the user names, or all of them. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description =
        "Times grapevine beside its peers, and scores every answer by forward simulation.")
public final class Main implements Callable<Integer> {
  private static final Map<String, Consumer<Bench>> SUITES = new LinkedHashMap<>();

  /** It needs nearly all of a 24 GiB machine, and 40 GiB of disk. */
  private static final String ONLY_BY_NAME = "twitter";

  static {
    SUITES.put("im", ImRows::run);
    SUITES.put("im-giant", ImRows::giant);
    SUITES.put("im-constant", ImRangeRows::constant);
    SUITES.put("im-small", ImRangeRows::small);
    SUITES.put("im-tight", ImRangeRows::tight);
    SUITES.put("abris", AbrisRows::run);
    SUITES.put("abris-scale", AbrisRows::scale);
    SUITES.put("rps", RpsRows::run);
    SUITES.put("rps-scale", RpsRows::scale);
    SUITES.put("fbim", FbimRows::run);
    SUITES.put("planning", PlanningRows::run);
    SUITES.put("rcm", RcmRows::run);
    SUITES.put("tlrm", TlrmRows::run);
    SUITES.put("tlrm-scale", TlrmRows::scale);
    SUITES.put("field", FieldRows::run);
    SUITES.put("field-growth", FieldRows::growth);
    SUITES.put("release", ReleaseRows::run);
    SUITES.put("spark", SparkRows::run);
    SUITES.put("engine", EngineRows::run);
    SUITES.put("kernels", KernelRows::run);
    SUITES.put("calibration", CalibrationRows::run);
    SUITES.put("startup", StartupRows::run);
    SUITES.put("server", ServerRows::run);
    SUITES.put("cancel", CancelRows::run);
    SUITES.put("deadline", DeadlineRows::run);
    SUITES.put("soak-trial", bench -> SoakRows.run(bench, Duration.ofSeconds(15)));
    SUITES.put("soak", bench -> SoakRows.run(bench, Duration.ofMinutes(10)));
    SUITES.put("kills-trial", bench -> KillRows.run(bench, 5));
    SUITES.put("kills", bench -> KillRows.run(bench, 200));
    SUITES.put("crowd-trial", bench -> CrowdRows.run(bench, Duration.ofMinutes(1)));
    SUITES.put("crowd", bench -> CrowdRows.run(bench, Duration.ofMinutes(15)));
    SUITES.put("flood", FloodRows::run);
    SUITES.put("load", LoadRows::run);
    SUITES.put("orkut", OrkutRows::run);
    SUITES.put("twitter-tenth", TwitterRows::tenth);
    SUITES.put(ONLY_BY_NAME, TwitterRows::whole);
  }

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "The folder of public graphs.")
  private Path data = Path.of("");

  @Option(
      names = "--peer",
      paramLabel = "NAME=BINARY",
      description = "A peer's program. Rows run without the peers that are not given.")
  private Map<String, Path> peers = new HashMap<>();

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Timed runs for each row. Default: 5.")
  private int repeats = 5;

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "Keeps generated graphs. Default: benchmarks/target/work.")
  private Path work = Bench.checkout().resolve("benchmarks/target/work");

  @Parameters(
      paramLabel = "SUITE",
      completionCandidates = Names.class,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all but twitter.")
  private List<String> suites = new ArrayList<>();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Main()).execute(arguments));
  }

  @Override
  public Integer call() {
    if (!SUITES.keySet().containsAll(suites)) {
      System.err.println("unknown suite among " + suites + "; choose from " + SUITES.keySet());
      return 2;
    }
    Bench bench = new Bench(data, work, peers, repeats);
    SUITES.forEach(
        (name, suite) -> {
          if (suites.isEmpty() ? !name.equals(ONLY_BY_NAME) : suites.contains(name)) {
            System.out.printf("%n# %s%n", name);
            suite.accept(bench);
          }
        });
    return 0;
  }

  private static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return SUITES.keySet().iterator();
    }
  }
}
