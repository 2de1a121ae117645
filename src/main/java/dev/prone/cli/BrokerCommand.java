package dev.prone.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "broker",
    description = "Runs the embedded single-node Kafka alone, until Ctrl-C.",
    footer = Environment.FOOTER,
    defaultValueProvider = Environment.class)
final class BrokerCommand extends Subcommand {
  @Mixin private BrokerOptions broker;

  @Override
  void run() {
    try (Lifetime lifetime = new Lifetime()) {
      out().println("Kafka: " + broker.startBroker(lifetime).address());
      lifetime.awaitStop();
    }
  }
}
