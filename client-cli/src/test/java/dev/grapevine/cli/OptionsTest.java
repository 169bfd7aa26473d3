package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.SolveRequest;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest extends CommandTestBase {
  @Test
  void everyOptionReachesTheRequest() throws IOException {
    input = "a;b";
    write("groups.csv", "a,x");
    Outcome outcome =
        run(
            "solve --alpha -0.5 toy --graph - --undirected --delimiter ; --no-header --columns from,to"
                + " --reverse --repeats sum --sheet Ties --groups-sheet 2 --no-groups-strict"
                + " --probability 0.1 -k 3 --strict --exclude @ada,${x} --exclude -1"
                + " --groups DIR/groups.csv --group-by age,sex --groups-key id --no-groups-header"
                + " --algorithm degree --epsilon 0.2 --delta 0.05 --time-limit 1m1.5s"
                + " --random-seed 7 --instance-seed 8 --threads 2");

    assertThat(outcome.err()).isEmpty();
    String expected =
        """
        problem {
          family: "toy"
          instance_seed: 8
          graph {
            file { name: "standard input" content: "a;b" }
            probability: "0.1"
            read {
              directed: false columns: ["from", "to"] reverse: true repeats: "sum"
              text { delimiter: ";" header: false sheet: "Ties" }
            }
          }
          parameters { key: "k" value { text: "3" } }
          parameters { key: "alpha" value { text: "-0.5" } }
          parameters { key: "strict" value { text: "true" } }
          parameters { key: "exclude" value { nodes { ids: ["@ada", "${x}", "-1"] } } }
          parameters { key: "groups" value { table {
            file { name: "%s" content: "a,x" }
            key_column: "id" columns: ["age", "sex"] strict: false
            text { header: false sheet: "2" } } } }
        }
        options {
          algorithm: "degree" epsilon: 0.2 delta: 0.05 random_seed: 7 threads: 2
          time_limit { seconds: 61 nanos: 500000000 }
        }
        """
            .formatted(TextFormat.escapeDoubleQuotesAndBackslashes(folder + "/groups.csv"));
    assertThat(server.solves).containsExactly(TextFormat.parse(expected, SolveRequest.class));
  }

  @Test
  void whatIsNotGivenIsLeftToTheServer() throws IOException {
    run("solve toy --graph stored --group-by club");
    assertThat(server.solves.get(0).getProblem())
        .isEqualTo(
            TextFormat.parse(
                "family: 'toy' graph { name: 'stored' }"
                    + " parameters { key: 'groups' value { table { columns: 'club' } } }",
                Problem.class));
  }

  @Test
  void evaluateIgnoresWhatOnlyASolveNeeds() {
    Outcome outcome = run("evaluate toy --graph g -k 3 --algorithm degree --seeds a,b --runs 5");
    assertThat(outcome.out()).contains("Scored by 48,000 simulations");
    assertThat(server.evaluations.get(0).getProblem().getParametersMap()).containsOnlyKeys("seeds");
    assertThat(server.evaluations.get(0).getRuns()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          slove                                                | did you mean solve?
          solve tyo --graph g                                  | did you mean toy?
          solve --graph g                                      | name a family
          solve toy                                            | --graph FILE
          solve toy --graph g --alhpa 1                        | did you mean --alpha?
          solve toy --graph g --seeds a                        | unknown option --seeds
          solve toy --graph g extra                            | unexpected argument 'extra'
          solve toy --graph DIR/none.txt                       | none.txt: no such file
          solve toy --graph DIR/                               | it is a folder
          solve toy --graph g --directed --undirected          | not both
          solve toy --graph g --epsilon 0.1 --target-ratio 0.9 | not both
          solve toy --graph g --time-limit 3days               | such as 500ms
          solve toy --graph g --time-limit 0s                  | above zero
          solve toy --graph g --groups-key id                  | need that file
          solve toy --graph g --output DIR/no/out.csv          | there is no folder
          solve toy --graph DIR/g.txt --output DIR/./g.txt     | would be overwritten
          solve toy --graph g --output DIR/a --report DIR/a    | would be overwritten
          solve toy --graph g --detach --output DIR/a          | jobs result
          solve toy --graph g --token-file DIR/none            | no such file
          solve toy --graph g --tls-ca DIR/g.txt               | --tls-ca
          evaluate toy --graph g --runs 0                      | at least 1
          compare toy --graph g --algorithms auto,degre        | did you mean degree?
          compare toy --graph g --sweep alpa=1,2               | did you mean alpha?
          compare toy --graph g --sweep k=1,x                  | not a number
          load toy --graph g --clients 0                       | --clients must be
          load toy --graph g --rate NaN                        | --rate must be
          load --graph g                                       | either a family or --scenario
          """)
  void badUsageIsRefusedInALineOrTwoBeforeAnySolve(String line, String message) throws IOException {
    write("g.txt", "a b");
    Outcome outcome = run(line);
    assertThat(outcome.err())
        .startsWith("grapevine: ")
        .contains(message)
        .doesNotContain("Exception");
    assertThat(outcome.err().lines()).hasSizeBetween(1, 2);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(server.solves).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"solvers", "solve toy --graph g", "evaluate toy --help", "load toy --graph g"})
  void aServerThatHasGoneIsAFailureAndNotBadUsage(String line) throws InterruptedException {
    String address = server.address();
    server.close();
    Outcome outcome = runAlone(line + " --server " + address);
    assertThat(outcome.err()).startsWith("grapevine: no answer from the server").hasLineCount(1);
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void helpComesFromWhatTheFamilyDeclares() {
    assertThat(run("solve toy --help").out())
        .contains("100% about alpha", "--exclude-file", "--group-by", "the hubs", "--X-key")
        .contains("grapevine solve toy --graph g.txt -k 3")
        .doesNotContain("--groups-key", "--seeds");
    assertThat(run("evaluate toy --help").out()).contains("--seeds-file").doesNotContain("about k");
    assertThat(run("solvers toy").out())
        .contains("For evaluate: 100% about seeds", "For solve: 100% about k");
    assertThat(run("completion").out()).contains("_picocli_grapevine_solve_toy", "--alpha");
  }

  @Test
  void theTokenComesFromAFileAsEditorsSaveIt() throws IOException {
    write("token", "\ufeff# for the team\r\nsecret \r\n");
    assertThat(run("solvers --token-file DIR/token").status()).isZero();
    assertThat(server.tokens).containsExactly("Bearer secret");
  }
}
