package dev.prone.cli;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description = {
      "Runs the learner and its dashboard, until Ctrl-C.",
      "Without --bootstrap-server, it starts a single-node Kafka in this process."
    },
    footer = Environment.FOOTER,
    defaultValueProvider = Environment.class)
final class ServeCommand extends Subcommand {
  @Mixin private ServiceOptions service;
  @Mixin private LearningOptions learning;

  @Override
  void run() {
    try (Lifetime lifetime = new Lifetime()) {
      service.start(lifetime, learning.configuration(), out()).ifPresent(this::greet);
      lifetime.awaitStop();
    }
  }

  private void greet(Cluster cluster) {
    String input = cluster.name(Topic.SNAPSHOTS);
    tell("Ready. Send readings to " + input + ", and read " + cluster.name(Topic.FORECASTS) + ".");
  }
}
