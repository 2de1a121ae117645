package dev.prone.streams.client;

import dev.prone.streams.Topic;

/**
 * Follows one stream's statuses from now on. An input that has been read may still wait in its
 * task's queue, so only they show that a reset or an import has happened.
 */
public final class StatusWatch implements AutoCloseable {
  private final String stream;
  private final PartitionReader<String> log;
  private boolean forgotten;
  private boolean renewed;

  public StatusWatch(Cluster cluster, String stream) {
    this.stream = stream;
    log = PartitionReader.of(cluster).following(Topic.STATUS);
    try (Published published = new Published(cluster)) {
      forgotten = published.status(stream).isEmpty();
    }
  }

  /** Whether it has been without a status. A live stream soon has one again. */
  public boolean wasForgotten() {
    look();
    return forgotten;
  }

  /** Whether it has had a status since it {@link #wasForgotten}. */
  public boolean wasRenewed() {
    look();
    return renewed;
  }

  private void look() {
    log.readToEnd(
        status -> {
          if (stream.equals(status.key())) {
            renewed |= forgotten && status.value() != null;
            forgotten |= status.value() == null;
          }
        });
  }

  @Override
  public void close() {
    log.close();
  }
}
