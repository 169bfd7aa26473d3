package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.engine.internal.victims.ForwardWorlds;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.model.GroupDraws;
import dev.grapevine.tlrm.model.Scenario;
import java.util.Optional;

/**
 * How a solve draws its samples.
 *
 * @param worlds present where whole worlds score a campaign more cheaply than victims do
 */
public record Sampling(Scenario scenario, Outbreak outbreak, Optional<ForwardWorlds> worlds) {
  public static Sampling of(Run run, Scenario scenario) {
    Outbreak outbreak = new Outbreak(run, scenario.graph(), scenario.rumor(), scenario.losses());
    return new Sampling(scenario, outbreak, outbreak.forwardWorlds());
  }

  public GroupDraws groupDraws() {
    return new GroupDraws(scenario, outbreak);
  }

  public Grass grass(Victims victims) {
    return new Grass(scenario.tcic(), victims, worlds.map(ForwardWorlds::giant).orElse(false));
  }
}
