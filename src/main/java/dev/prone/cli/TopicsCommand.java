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
import picocli.CommandLine.Option;

@Command(name = "topics", description = "Creates the missing topics, and checks and lists all.")
final class TopicsCommand extends ClusterCommand {
  @Mixin private PartitionsOption partitions;

  @Option(names = "--check", description = "Create nothing; fail if a topic is missing.")
  private boolean check;

  @Override
  void run(Cluster cluster) {
    Consumer<String> warn = text -> err().println("prone: " + text);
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
      table.print(out());
      topics.check(found).warnings().forEach(warn);
      List<String> problems = topics.check(found).problems();
      if (!problems.isEmpty()) {
        throw new IllegalStateException(String.join(System.lineSeparator() + "prone: ", problems));
      }
    }
  }
}
