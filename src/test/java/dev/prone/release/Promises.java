package dev.prone.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What the releases so far offer to programs, as lists of facts, one a line. A later build may add
 * facts, but must lose none that is not {@link #withdrawn}. Never edit a list to make a test pass.
 *
 * <p>{@link #main} wrote the lists, with the latest release's jar and libraries on the class path
 * in place of this build's classes. A new release writes them again in the same way.
 */
final class Promises {
  private Promises() {}

  static void assertKept(String list, List<String> offered) throws IOException {
    List<String> promised = read(list);
    assertThat(promised).isNotEmpty();
    assertThat(broken(promised, offered))
        .as("What the release offers in %s.txt, and this build does not", list)
        .containsExactlyInAnyOrderElementsOf(
            promised.stream().filter(withdrawn().keySet()::contains).toList());
  }

  /** Facts that were given up on purpose, each with the name by which the changelog tells of it. */
  static Map<String, String> withdrawn() throws IOException {
    return read("withdrawn").stream()
        .map(line -> line.split("\t", 2))
        .collect(Collectors.toMap(line -> line[1], line -> line[0]));
  }

  private static List<String> read(String list) throws IOException {
    try (InputStream in = Promises.class.getResourceAsStream(list + ".txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  static List<String> broken(List<String> promised, List<String> offered) {
    Set<String> kept = new HashSet<>(offered);
    return promised.stream().filter(fact -> !kept.contains(fact)).toList();
  }

  /** Takes the folder for the lists, and an empty one for a service to run in. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Path.of(args[0]);
    write(folder, "java-api", JavaApi.list());
    write(folder, "commands", Commands.list());
    write(folder, "settings", SettingsKeys.list());
    write(folder, "fields", RecordFields.list());
    try (RunningService service = new RunningService(Path.of(args[1]))) {
      service.learnAStream();
      // Before the routes, one of which forgets the stream and its gauges.
      write(folder, "metrics", service.metrics());
      write(folder, "routes", service.routes());
    }
  }

  private static void write(Path folder, String list, List<String> facts) throws IOException {
    Files.write(folder.resolve(list + ".txt"), new TreeSet<>(facts));
  }
}
