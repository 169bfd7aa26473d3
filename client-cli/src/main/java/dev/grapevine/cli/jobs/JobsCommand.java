package dev.grapevine.cli.jobs;

import com.google.protobuf.MessageOrBuilder;
import dev.grapevine.cli.session.ServerCommand;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.v1.DeleteJobResponse;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.ListJobsResponse;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Follows solves that were started with {@code --detach}. */
@Command(
    name = "jobs",
    header = "List, watch, fetch, cancel, retry or delete solves that were started with --detach.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      JobsCommand.ListAll.class,
      WatchCommand.class,
      JobsCommand.Fetch.class,
      JobsCommand.Cancel.class,
      JobsCommand.Retry.class,
      JobsCommand.Delete.class
    })
public final class JobsCommand {
  @Command(name = "list", header = "List the jobs, newest first.")
  static final class ListAll extends ServerCommand {
    ListAll(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      List<Job> jobs = client.listJobs();
      print(ListJobsResponse.newBuilder().addAllJobs(jobs), () -> list(jobs));
    }

    private void list(List<Job> jobs) {
      if (jobs.isEmpty()) {
        terminal.print("There are no jobs. 'grapevine solve --detach' starts one.");
        return;
      }
      TextTable table =
          TextTable.of("id", "client", "asks", "graph", "state", "submitted", "ended", "outcome");
      for (Job job : jobs) {
        table.add(
            job.getId(),
            job.getOwner().isEmpty() ? "-" : job.getOwner(),
            Text.shorten(JobText.question(job), 50),
            Text.shorten(job.getGraph(), 30),
            Text.words(job.getState()),
            job.hasSubmitTime() ? Text.time(job.getSubmitTime().getSeconds()) : "-",
            job.hasEndTime() ? Text.time(job.getEndTime().getSeconds()) : "-",
            Text.shorten(JobText.outcome(job), 120));
      }
      table.print(terminal);
    }
  }

  @Command(name = "result", header = "Print a job's result, or its best answer so far.")
  static final class Fetch extends JobResultCommand {
    Fetch(Session session) {
      super(session);
    }

    @Override
    Job fetch(GrapevineClient client) {
      return client.getJob(id);
    }
  }

  /** A command that changes one job, and says where it then stands. */
  abstract static class Change extends ServerCommand {
    @Parameters(paramLabel = "ID", description = "What 'solve --detach' printed.")
    String id = "";

    Change(Session session) {
      super(session);
    }

    final void report(Job job) {
      report(job, Text.words(job.getState()));
    }

    final void report(MessageOrBuilder answer, String state) {
      print(answer, () -> terminal.print("Job " + id + ": " + state + "."));
    }
  }

  @Command(name = "cancel", header = "Stop a job, which keeps its best answer.")
  static final class Cancel extends Change {
    Cancel(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      report(client.cancelJob(id));
    }
  }

  @Command(name = "retry", header = "Run a failed or cancelled job again, or a delayed one now.")
  static final class Retry extends Change {
    Retry(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      report(client.retryJob(id));
    }
  }

  @Command(name = "delete", header = "Remove a job that has ended, with its result.")
  static final class Delete extends Change {
    Delete(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      client.deleteJob(id);
      report(DeleteJobResponse.getDefaultInstance(), "deleted");
    }
  }
}
