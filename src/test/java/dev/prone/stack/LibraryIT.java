package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Settings;
import dev.prone.streams.Signals;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The jar as a program that depends on it sees it. */
class LibraryIT {
  private static final String PAGE = "docs/library.md";
  private static final Path JAR = Path.of("target/prone.jar").toAbsolutePath();

  private record Library(String group, String name, Path jar, boolean optional) {}

  /** As Maven resolved them. What only an optional library brings is optional too. */
  private static final List<Library> RESOLVED =
      Pattern.compile("(?m)^ +([^:]+):([^:]+):.*?:(?:compile|runtime):(.+?\\.jar)(.*)")
          .matcher(Shipped.text("target/dependencies.txt"))
          .results()
          .map(
              line ->
                  new Library(
                      line.group(1),
                      line.group(2),
                      Path.of(line.group(3)),
                      line.group(4).contains("(optional)")))
          .toList();

  @TempDir Path folder;

  /** The jar, what it brings, and the libraries that the user adds. */
  private static List<Path> inherited(String... added) {
    Stream<Library> libraries =
        RESOLVED.stream().filter(each -> !each.optional() || List.of(added).contains(each.name()));
    return Stream.concat(Stream.of(JAR), libraries.map(Library::jar)).toList();
  }

  @Test
  void usersInheritNoBrokerWebServerOrLoggingBackEnd() {
    assertThat(RESOLVED)
        .extracting(Library::name)
        .contains("kafka_2.13", "javalin", "logback-classic");
    assertThat(RESOLVED)
        .filteredOn(library -> !library.optional() && !library.name().endsWith("annotations"))
        .extracting(Library::name)
        .containsExactlyInAnyOrder(
            "jspecify",
            "ejml-core",
            "ejml-ddense",
            "jackson-core",
            "jackson-databind",
            "snakeyaml",
            "caffeine",
            "jollyday-jackson",
            "jollyday-core",
            "jackson-dataformat-xml",
            "stax2-api",
            "woodstox-core",
            "threeten-extra",
            "micrometer-core",
            "micrometer-commons",
            "micrometer-observation",
            "HdrHistogram",
            "slf4j-api");
  }

  @Test
  void theJarConfiguresNoLoggingAndHoldsOnlyItsOwnFiles() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .contains("dev/prone/topics/forecasts.schema.json")
          .allMatch(name -> name.matches("dev/prone/.*|META-INF/(MANIFEST.MF|maven/.*)"));
    }
  }

  static List<String> pagesWithJava() {
    return Shipped.pages().stream()
        .filter(page -> !Shipped.blocks("java", page).isEmpty())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pagesWithJava")
  void everyJavaBlockCompiles(String page) throws IOException {
    List<String> blocks = Shipped.blocks("java", page);
    boolean kafka = blocks.stream().anyMatch(LibraryIT::usesKafka);

    JavaBlocks.compile(
        blocks, kafka ? inherited("kafka-streams", "kafka-clients") : inherited(), folder);
  }

  private static boolean usesKafka(String block) {
    return block.contains("org.apache.kafka");
  }

  @Test
  void theExamplesWithNoKafkaRunAloneAndPrintWhatTheirCommentsSay() throws IOException {
    List<String> blocks =
        Shipped.blocks("java", PAGE).stream().filter(block -> !usesKafka(block)).toList();
    List<Path> classPath = new ArrayList<>(inherited());
    JavaBlocks.compile(blocks, classPath, folder);
    classPath.add(folder);

    String printed =
        Shell.run(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-Duser.language=en",
            "-cp",
            JavaBlocks.classPath(classPath),
            "Page");

    assertThat(printed.lines())
        .isNotEmpty()
        .containsExactlyElementsOf(Shipped.find("// prints (.*)", String.join("", blocks)));
  }

  @Test
  void theExampleTopologyForecastsAsThePlainLearnerDoes() throws Exception {
    JavaBlocks.compile(
        Shipped.blocks("java", PAGE), inherited("kafka-streams", "kafka-clients"), folder);
    List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
    for (Path jar : inherited()) {
      urls.add(jar.toUri().toURL());
    }
    Properties config = new Properties();
    config.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
    List<String> readings = Signals.waves(1, 60);

    try (URLClassLoader program = new URLClassLoader(urls.toArray(URL[]::new), new KafkaAlone());
        TopologyTestDriver driver =
            new TopologyTestDriver(
                (Topology) program.loadClass("Forecasting").getMethod("topology").invoke(null),
                config)) {
      var input =
          driver.createInputTopic("sensors", new StringSerializer(), new StringSerializer());
      readings.forEach(reading -> input.pipeInput("pump-7", reading));

      assertThat(
              driver
                  .createOutputTopic(
                      "sensor-forecasts", new StringDeserializer(), new StringDeserializer())
                  .readValuesToList())
          .isEqualTo(Signals.forecasts("pump-7", Settings.DEFAULTS, readings));
    }
  }

  /** Of the tests' class path, it shows only Kafka's clients and Streams. */
  private static final class KafkaAlone extends ClassLoader {
    KafkaAlone() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.matches("org\\.apache\\.kafka\\.(common|clients|streams)\\..*")) {
        throw new ClassNotFoundException(name);
      }
      return LibraryIT.class.getClassLoader().loadClass(name);
    }
  }
}
