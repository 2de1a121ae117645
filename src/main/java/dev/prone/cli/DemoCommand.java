package dev.prone.cli;

import dev.prone.examples.DemoSignals;
import dev.prone.format.Configuration;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Replay;
import dev.prone.streams.client.Sender;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description = "Runs the service on live signals or on your files, until Ctrl-C.",
    footer = Environment.FOOTER,
    defaultValueProvider = Environment.class)
final class DemoCommand extends Subcommand {
  private static final double FILE_ROWS_PER_SECOND = 50;

  @Parameters(arity = "0..*", paramLabel = "FILE", description = "Recordings to play side by side.")
  private List<String> files = new ArrayList<>();

  @Mixin private ServiceOptions service;
  @Mixin private LearningOptions learning;
  @Mixin private ReplayOptions options;
  @Mixin private FileOptions reading;

  @Override
  void run() {
    options.check();
    reading.check(files);
    Configuration given = learning.configure(reading);
    if (files.isEmpty()) {
      service.broker().keepApart();
    }
    try (Lifetime lifetime = new Lifetime()) {
      service
          .start(lifetime, files.isEmpty() ? DemoSignals.configure(given) : given, out())
          .ifPresent(cluster -> show(cluster, lifetime));
    }
  }

  private void show(Cluster cluster, Lifetime lifetime) {
    Ticker ticker = lifetime.keep(new Ticker(cluster, out()));
    Sender sender = lifetime.keep(new Sender(cluster));
    if (files.isEmpty()) {
      DemoSignals.all(Instant.now())
          .forEach(signal -> lifetime.inBackground(() -> play(signal, sender)));
    } else {
      options.meet(cluster, reading, files, err());
      files.forEach(file -> lifetime.inBackground(() -> play(file, sender)));
    }
    tell("Open the dashboard in a browser. Ctrl-C stops everything.");
    while (lifetime.pause(0)) {
      ticker.advance();
    }
  }

  private static void play(DemoSignals.Signal signal, Sender sender) {
    Replay replay = Replay.ofSignal(sender, snapshot -> 1 / DemoSignals.READINGS_PER_SECOND);
    signal.readings().forEach(next -> replay.accept(signal.stream(), next));
  }

  private void play(String file, Sender sender) {
    Replay replay = options.replay(file, sender, 1 / FILE_ROWS_PER_SECOND);
    reading.read(file, err(), (stream, snapshot) -> options.send(stream, snapshot, replay, err()));
    tell(file + " has ended. The learner and the dashboard stay up.");
  }
}
