package dev.grapevine.cli;

import com.google.common.base.Throwables;
import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import io.grpc.Status;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.SSLException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns any failure into a line or two on standard error, and an exit status. */
final class Failures {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  private static final Set<Status.Code> CALLERS_FAULT =
      Set.of(Status.Code.INVALID_ARGUMENT, Status.Code.NOT_FOUND, Status.Code.ALREADY_EXISTS);

  private Failures() {}

  static int report(Throwable thrown, Session session) {
    Throwable failure = unwrap(thrown);
    Terminal terminal = session.terminal();
    if (session.ctrlC().wasPressed()) {
      // A command that has cleared the interrupt went on, and its failure is about something else.
      boolean wentOn =
          failure instanceof CommandException && !Thread.currentThread().isInterrupted();
      terminal.complain(
          wentOn ? String.valueOf(failure.getMessage()) : "interrupted before there was an answer");
      return INTERRUPTED;
    }
    if (failure instanceof ParameterException usage) {
      terminal.complain(describe(usage));
      terminal.err().println("See '" + helpCommand(usage.getCommandLine()) + " --help'.");
      return BAD_INPUT;
    }
    if (failure instanceof GrapevineException call) {
      terminal.complain(describe(call, session));
      return CALLERS_FAULT.contains(call.code())
              || call.reason() == ErrorReason.ERROR_REASON_NEEDS_SERVER
              || call.reason() == ErrorReason.ERROR_REASON_WRONG_JOB_STATE
          ? BAD_INPUT
          : FAILED;
    }
    if (failure instanceof CommandException known) {
      terminal.complain(String.valueOf(known.getMessage()));
      return known.isBadInput() ? BAD_INPUT : FAILED;
    }
    if (failure instanceof OutOfMemoryError) {
      terminal.complain("out of memory; give Java more, as in JAVA_OPTS=-Xmx16g");
    } else if (session.environment("GRAPEVINE_DEBUG").isPresent()) {
      failure.printStackTrace(terminal.err());
    } else {
      terminal.complain(failure + "; set GRAPEVINE_DEBUG=1 to see where");
    }
    return FAILED;
  }

  /** Picocli wraps what a command throws, and so too what fails while it asks for a family. */
  private static Throwable unwrap(Throwable thrown) {
    Throwable cause = Objects.requireNonNullElse(thrown.getCause(), thrown);
    boolean ours = cause instanceof CommandException || cause instanceof GrapevineException;
    return thrown instanceof CommandLine.ExecutionException
            || thrown instanceof ParameterException && ours
        ? cause
        : thrown;
  }

  private static String describe(ParameterException usage) {
    if (usage instanceof UnmatchedArgumentException unmatched) {
      String word = unmatched.getUnmatched().get(0);
      CommandSpec spec = usage.getCommandLine().getCommandSpec();
      if (unmatched.isUnknownOption()) {
        String option = word.replaceFirst("=.*", "");
        return "unknown option " + option + Spelling.hint(option, spec.optionsMap().keySet());
      }
      return spec.subcommands().isEmpty()
          ? "unexpected argument '" + word + "'"
          : "unknown command '" + word + "'" + Spelling.hint(word, spec.subcommands().keySet());
    }
    return String.valueOf(usage.getMessage());
  }

  private static String describe(GrapevineException call, Session session) {
    String message = String.valueOf(call.getMessage());
    if (call.code() == Status.Code.UNAUTHENTICATED) {
      return message + " (give it in GRAPEVINE_TOKEN or with --token-file)";
    }
    if (call.reason() == ErrorReason.ERROR_REASON_GRAPH_NOT_FOUND
        && session.inputs().mayHaveMissedFile()) {
      return "no such file, and " + message;
    }
    if (call.reason() != ErrorReason.ERROR_REASON_UNSPECIFIED
        || CALLERS_FAULT.contains(call.code())) {
      return message;
    }
    if (session.hasReachedServer() && LostServer.caused(call)) {
      return String.valueOf(LostServer.failure(call, "it had sent no answer").getMessage());
    }
    boolean tls = Throwables.getCausalChain(call).stream().anyMatch(SSLException.class::isInstance);
    return "no answer from the server ("
        + LostServer.detail(call)
        + (tls
            ? "); check that it uses TLS, and give its certificate with --tls-ca"
            : "); check that it runs at that address, and whether it needs --tls");
  }

  private static String helpCommand(CommandLine line) {
    String name = line.getCommandSpec().qualifiedName();
    return line.getCommand() instanceof FamilyCommand command
        ? command.familyName().map(family -> name + " " + family).orElse(name)
        : name;
  }
}
