package dev.prone.bridge.prometheus;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.RefusedException;
import dev.prone.support.Limits;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Reads a request of Prometheus's remote write 1.0: a {@code WriteRequest}, packed with Snappy. */
final class RemoteWrite {
  // A tag is a field's number times 8, plus its wire type.
  private static final int SERIES = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int LABEL = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SAMPLE = 2 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int LABEL_NAME = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int LABEL_VALUE = 2 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int VALUE = 1 << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int TIMESTAMP = 2 << 3 | WireFormat.WIRETYPE_VARINT;

  /** A value, at a time in milliseconds since 1970. */
  record Point(long millis, double value) {}

  private RemoteWrite() {}

  /** Hands over each series that has values. A stale marker is a NaN, and so is none. */
  static void read(byte[] body, BiConsumer<PrometheusSeries, List<Point>> sink) {
    try {
      CodedInputStream request = CodedInputStream.newInstance(unpacked(body));
      for (int tag = request.readTag(); tag != 0; tag = request.readTag()) {
        if (tag == SERIES) {
          series(nested(request), sink);
        } else {
          request.skipField(tag);
        }
      }
    } catch (IOException | MalformedInputException | IllegalArgumentException e) {
      throw RefusedException.badInput(
          "The body is no request of Prometheus's remote write.",
          "Send version 1.0: a WriteRequest, compressed with Snappy.");
    }
  }

  static long unpackedBytes(byte[] head) {
    try {
      return Integer.toUnsignedLong(SnappyDecompressor.getUncompressedLength(head, 0));
    } catch (MalformedInputException readingItWillSaySo) {
      return 0;
    }
  }

  private static byte[] unpacked(byte[] body) {
    if (unpackedBytes(body) > Limits.HELD_BYTES) {
      throw RefusedException.tooLarge(
          "The request unpacks to more than " + Limits.HELD_BYTES + " bytes.",
          "Lower max_samples_per_send.");
    }
    byte[] request = new byte[(int) unpackedBytes(body)];
    new SnappyDecompressor().decompress(body, 0, body.length, request, 0, request.length);
    return request;
  }

  private static CodedInputStream nested(CodedInputStream outer) throws IOException {
    return CodedInputStream.newInstance(outer.readByteArray());
  }

  private static void series(
      CodedInputStream series, BiConsumer<PrometheusSeries, List<Point>> sink) throws IOException {
    SortedMap<String, String> labels = new TreeMap<>();
    List<Point> points = new ArrayList<>();
    for (int tag = series.readTag(); tag != 0; tag = series.readTag()) {
      switch (tag) {
        case LABEL -> label(nested(series), labels);
        case SAMPLE -> {
          sample(nested(series), points);
          InputRecord.requireBatchOf(points.size());
        }
        default -> series.skipField(tag);
      }
    }
    if (!points.isEmpty() && labels.containsKey(PrometheusSeries.NAME)) {
      sink.accept(new PrometheusSeries(labels), points);
    }
  }

  private static void label(CodedInputStream label, Map<String, String> labels) throws IOException {
    String name = "";
    String value = "";
    for (int tag = label.readTag(); tag != 0; tag = label.readTag()) {
      switch (tag) {
        case LABEL_NAME -> name = label.readString();
        case LABEL_VALUE -> value = label.readString();
        default -> label.skipField(tag);
      }
    }
    // With more labels than that, the series is refused for its name anyway.
    if (!name.isEmpty()
        && !value.isEmpty()
        && (labels.size() <= Limits.NAME_LENGTH || name.equals(PrometheusSeries.NAME))) {
      labels.put(name, value);
    }
  }

  private static void sample(CodedInputStream sample, List<Point> points) throws IOException {
    double value = 0;
    long millis = 0;
    for (int tag = sample.readTag(); tag != 0; tag = sample.readTag()) {
      switch (tag) {
        case VALUE -> value = sample.readDouble();
        case TIMESTAMP -> millis = sample.readInt64();
        default -> sample.skipField(tag);
      }
    }
    if (Double.isFinite(value)) {
      points.add(new Point(millis, value));
    }
  }
}
