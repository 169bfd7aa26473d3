package dev.grapevine.cli.jobs;

import dev.grapevine.cli.session.ServerCommand;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.ListJobsResponse;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Follows solves that were started with {@code --detach}. */
@Command(
    name = "jobs",
    header = "List, watch, fetch or cancel solves that were started with --detach.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      JobsCommand.ListAll.class,
      WatchCommand.class,
      JobsCommand.Fetch.class,
      JobsCommand.Cancel.class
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
      TextTable table = TextTable.of("id", "family", "state", "submitted", "ended", "");
      for (Job job : jobs) {
        table.add(
            job.getId(),
            job.getFamily(),
            Text.words(job.getState()),
            job.hasSubmitTime() ? Text.time(job.getSubmitTime().getSeconds()) : "-",
            job.hasEndTime() ? Text.time(job.getEndTime().getSeconds()) : "-",
            Text.shorten(job.getError().getMessage(), 60));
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

  @Command(name = "cancel", header = "Stop a job, which keeps its best answer.")
  static final class Cancel extends ServerCommand {
    @Parameters(paramLabel = "ID", description = "What 'solve --detach' printed.")
    String id = "";

    Cancel(Session session) {
      super(session);
    }

    @Override
    protected void run(GrapevineClient client) {
      Job job = client.cancelJob(id);
      print(job, () -> terminal.print("Job " + id + ": " + Text.words(job.getState()) + "."));
    }
  }
}
