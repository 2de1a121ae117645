package dev.prone.streams.client;

import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import org.apache.kafka.common.utils.Utils;

/** The ways in which stock producers choose a key's partition. */
public enum Partitioner {
  /** Java clients, and kafka-python. */
  JAVA,
  /** kcat, confluent-kafka and all else that is built on librdkafka. */
  LIBRDKAFKA;

  public int partition(String key, int partitions) {
    byte[] bytes = key.getBytes(StandardCharsets.UTF_8);
    if (this == JAVA) {
      return Utils.toPositive(Utils.murmur2(bytes)) % partitions;
    }
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) (crc.getValue() % partitions);
  }
}
