package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.ModelFormat;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Published;
import dev.prone.support.BadInputException;
import dev.prone.support.TextTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Lists the streams, or shows one with its model.")
final class InspectCommand extends ClusterCommand {
  @Parameters(arity = "0..1", paramLabel = "STREAM", description = "The stream to show.")
  private @Nullable String stream;

  @Option(names = "--json", description = "Print the model record, or each stream's status record.")
  private boolean json;

  @Option(names = "--retired", description = "Show its model from before it last began afresh.")
  private boolean retired;

  @Override
  void run(Cluster cluster) {
    if (retired && stream == null) {
      throw new BadInputException("--retired shows one stream's old model. Name the stream.");
    }
    try (Published published = new Published(cluster)) {
      if (stream == null) {
        list(published, cluster);
      } else if (retired) {
        String none =
            "'" + stream + "' has no retired model. Leave out --retired for its present one.";
        show(stream, published.retiredModel(stream).orElseThrow(() -> new BadInputException(none)));
      } else {
        show(published, stream);
      }
    }
  }

  private void list(Published published, Cluster cluster) {
    Map<String, byte[]> latest = new TreeMap<>();
    published.statuses((id, status) -> latest.compute(id, (same, before) -> status));
    if (latest.isEmpty()) {
      tell("There are no streams yet. Send a reading to " + cluster.name(Topic.SNAPSHOTS) + ".");
    } else if (json) {
      latest.values().forEach(this::print);
    } else {
      StatusTable.print(latest.values(), out());
    }
  }

  private void show(Published published, String id) {
    Optional<byte[]> status = published.status(id);
    Optional<byte[]> model = published.model(id);
    if (model.isEmpty() && status.isEmpty()) {
      throw unknown(id);
    }
    if (json && model.isEmpty()) {
      throw new BadInputException(
          "'" + id + "' has no model yet. It gets one after its first few readings.");
    }
    if (!json && status.isPresent()) {
      StatusTable.print(List.of(status.get()), out());
      for (JsonNode alert : Json.tree(status.get()).path("openAlerts")) {
        out().println(TextTable.printable(alert.path("message").asText()));
      }
      out().println();
    }
    model.ifPresent(record -> show(id, record));
  }

  private void show(String id, byte[] model) {
    if (json) {
      print(model);
    } else {
      ModelText.print(id, ModelFormat.read(model), out());
    }
  }
}
