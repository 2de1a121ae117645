package dev.prone.cli;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Topics;
import dev.prone.support.TextTable;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.TopicDescription;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "topics",
    description = "Creates the topics that are missing, checks them all, and lists them.",
    defaultValueProvider = Environment.class)
final class TopicsCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ClientOptions client;
  @Mixin private PartitionsOption partitions;

  @Option(names = "--check", description = "Create nothing; fail if a topic is missing.")
  private boolean check;

  @Override
  public void run() {
    KafkaFailures.explaining(client.cluster(), this::list);
  }

  private void list(Cluster cluster) {
    Consumer<String> warn = text -> spec.commandLine().getErr().println("prone: " + text);
    try (Topics topics = new Topics(cluster, warn)) {
      Map<Topic, TopicDescription> found =
          check ? topics.existing() : topics.ensure(partitions.count());
      TextTable table = new TextTable("topic", "partitions", "replicas", "holds");
      found.forEach(
          (topic, description) ->
              table.add(
                  description.name(),
                  description.partitions().size(),
                  description.partitions().get(0).replicas().size(),
                  Topics.about(topic)));
      table.print(spec.commandLine().getOut());
      topics.warnings(found).forEach(warn);
      List<String> problems = topics.problems(found);
      if (!problems.isEmpty()) {
        throw new IllegalStateException(String.join(System.lineSeparator() + "prone: ", problems));
      }
    }
  }
}
