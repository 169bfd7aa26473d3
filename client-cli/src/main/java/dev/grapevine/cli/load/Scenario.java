package dev.grapevine.cli.load;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.problem.SolvingOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.SolveRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The mix of solves that a load test sends. */
record Scenario(List<Entry> entries) {
  private static final Pattern WORD =
      Pattern.compile("\\G\\s*(#.*|(?:[^\\s'\"]|'[^']*'|\"[^\"]*\")++)");
  private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

  /** One kind of solve, sent in proportion to its weight. */
  record Entry(String name, int weight, SolveRequest request, boolean fixedSeed) {
    Entry(int weight, Problem problem, SolvingOptions solving) {
      this(
          problem.getFamily(),
          weight,
          SolveRequest.newBuilder().setProblem(problem).setOptions(solving.toMessage()).build(),
          solving.hasRandomSeed());
    }

    /** A new random seed keeps the server from answering out of its cache of samples. */
    SolveRequest next() {
      SolveRequest.Builder next = request.toBuilder();
      if (!fixedSeed) {
        next.getOptionsBuilder().setRandomSeed(ThreadLocalRandom.current().nextLong());
      }
      return next.build();
    }

    private Entry atLine(int line) {
      return new Entry(name + ":" + line, weight, request, fixedSeed);
    }
  }

  /**
   * Reads lines of the form {@code [WEIGHT] FAMILY OPTIONS}, and sends the files that they name.
   *
   * @param command its options of a solve go to every line, unless the line has its own
   */
  static Scenario read(Path file, CommandLine.ParseResult command, Session session) {
    List<String> lines;
    try {
      lines = Files.readString(file).replace("\ufeff", "").lines().toList();
    } catch (IOException e) {
      throw CommandException.unreadable(file, e);
    }
    List<Entry> entries = new ArrayList<>();
    for (int number = 1; number <= lines.size(); number++) {
      try {
        List<String> words = words(lines.get(number - 1).strip());
        if (!words.isEmpty()) {
          entries.add(parse(words, command, session).atLine(number));
        }
      } catch (ParameterException | CommandException e) {
        throw CommandException.badInput(file + ", line " + number + ": " + e.getMessage());
      }
    }
    if (entries.isEmpty()) {
      throw CommandException.badInput(
          file + " holds no solve; write one a line, as [WEIGHT] FAMILY OPTIONS");
    }
    return new Scenario(entries);
  }

  /** The entry of a request. A golden-ratio sequence mixes evenly, even in a short test. */
  Entry pick(long request) {
    double place = (request * 0.6180339887498949) % 1;
    double left = place * entries.stream().mapToLong(Entry::weight).sum();
    for (Entry entry : entries) {
      left -= entry.weight();
      if (left < 0) {
        return entry;
      }
    }
    return entries.get(entries.size() - 1);
  }

  private static Entry parse(List<String> words, CommandLine.ParseResult command, Session session) {
    int weight = words.get(0).matches("[1-9]\\d{0,8}") ? Integer.parseInt(words.remove(0)) : 1;
    Line line = new Line(session, weight);
    CommandLine parser = session.parser(line).setOverwrittenOptionsAllowed(true);
    for (OptionSpec option : command.matchedOptions()) {
      if (parser.getCommandSpec().optionsMap().containsKey(option.longestName())) {
        line.inherited.add(Map.entry(option.longestName(), option.stringValues().get(0)));
      }
    }
    parser.parseArgs(words.toArray(String[]::new));
    return line.entry();
  }

  /** Splits at spaces outside quotes, and drops a comment. */
  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    int end = 0;
    for (Matcher word = WORD.matcher(line); word.find(); end = word.end()) {
      if (!word.group(1).startsWith("#")) {
        words.add(QUOTED.matcher(word.group(1)).replaceAll("$1$2"));
      }
    }
    if (end < line.length()) {
      throw CommandException.badInput("a quote is not closed");
    }
    return words;
  }

  @Command(name = "solve", preprocessor = FamilyCommand.AddFamily.class)
  private static final class Line extends FamilyCommand {
    @Mixin final SolvingOptions solving = new SolvingOptions();

    private final int weight;
    private final List<Map.Entry<String, String>> inherited = new ArrayList<>();

    Line(Session session, int weight) {
      super(session);
      this.weight = weight;
    }

    @Override
    protected List<Map.Entry<String, String>> inherited() {
      return inherited;
    }

    Entry entry() {
      return new Entry(weight, problem(), solving);
    }
  }
}
