package dev.prone.cli;

import dev.prone.streams.Topic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = {
      "Runs the learner and its dashboard, until Ctrl-C.",
      "With --bootstrap-server it joins that cluster; without, it starts a single-node Kafka in this process."
    },
    footer = Environment.FOOTER,
    defaultValueProvider = Environment.class)
final class ServeCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ServiceOptions service;

  @Override
  public void run() {
    try (Lifetime lifetime = new Lifetime()) {
      service
          .start(lifetime, spec.commandLine().getOut(), null)
          .ifPresent(
              cluster ->
                  spec.commandLine()
                      .getErr()
                      .println(
                          "Ready. Send readings to "
                              + cluster.name(Topic.SNAPSHOTS)
                              + ", and read "
                              + cluster.name(Topic.FORECASTS)
                              + "."));
      lifetime.awaitStop();
    }
  }
}
