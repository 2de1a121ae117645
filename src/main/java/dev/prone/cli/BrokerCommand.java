package dev.prone.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "broker",
    description = "Runs the embedded single-node Kafka alone, until Ctrl-C.",
    footer = Environment.FOOTER,
    defaultValueProvider = Environment.class)
final class BrokerCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Override
  public void run() {
    try (Lifetime lifetime = new Lifetime()) {
      spec.commandLine().getOut().println("Kafka: " + broker.startBroker(lifetime).address());
      lifetime.awaitStop();
    }
  }
}
