package dev.prone.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prone.dictionary.Energy;
import dev.prone.dictionary.Part;
import dev.prone.dictionary.Part.Interval;
import dev.prone.forecast.Sensitivity;
import dev.prone.forecast.Settings;
import dev.prone.format.config.SettingsFormat;
import dev.prone.regression.Memory;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Sparse;
import dev.prone.support.BadInputException;
import dev.prone.support.Glob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
  private static final String EVERYTHING =
      """
      defaults:
        trial:
          - identity
          - {type: polynomial, degree: 3, tensor: true}
          - {type: legendre, degree: 2, domain: [[0, 2], [-1, 1e1]]}
          - {type: fourier, order: 1, period: 24}
          - {type: rbf, centers: 9}
          - {type: rbf, centres: [[0, 0.1], [2, 3]], bandwidth: 1e-3}
          - {type: terms, terms: [1, "sin(pi*no)"]}
          - {type: class, class: dev.prone.dictionary.Energy}
        test: {type: fourier, order: 2, domain: [-1, 1]}
        channels: [no, 007]
        controls: 007
        delays: 2
        rank: auto
        ridge: 1e-6
        sparse: {method: lasso, lambda: .5}
        window: 10_000
        whiten: yes
        horizon: 50
        refresh-every: 1e3
        forecast-every: 4
        coverage: 0.8
        quantiles: [0.1, .5]
        sensitivity: High
      """;

  private static Settings settings(String defaults, String stream) {
    return Configuration.parse(
            "defaults: {" + defaults + "}\nstreams: [{match: s, " + stream + "}]")
        .settingsFor("s");
  }

  @Test
  void everySettingIsRead() {
    Settings expected =
        Settings.DEFAULTS
            .withTrial(
                List.of(
                    new Part.Identity(),
                    new Part.Polynomial(3, true),
                    new Part.Legendre(2, false, List.of(new Interval(0, 2), new Interval(-1, 10))),
                    new Part.Fourier(1, List.of(new Interval(0, 24))),
                    new Part.SampledRbf(9, 90, 0),
                    new Part.Rbf(new double[][] {{0, 0.1}, {2, 3}}, 1e-3),
                    new Part.Terms(List.of("1", "sin(pi*no)")),
                    new Part.Custom(Energy.class.getName())))
            .withTest(List.of(new Part.Fourier(2, List.of(new Interval(-1, 1)))))
            .withChannels(List.of("no", "007"))
            .withControls(List.of("007"))
            .withDelays(2)
            .withRank(Regularisation.AUTO_RANK)
            .withRidge(1e-6)
            .withSparse(new Sparse.Lasso(0.5, false))
            .withMemory(new Memory.Window(10_000))
            .withWhiten(true)
            .withHorizon(50)
            .withRefreshEvery(1000)
            .withForecastEvery(4)
            .withCoverage(0.8)
            .withSensitivity(Sensitivity.HIGH)
            .withQuantiles(List.of(0.1, 0.5));
    assertThat(Configuration.parse(EVERYTHING).settingsFor("any")).isEqualTo(expected);
  }

  @Test
  void writtenSettingsReadBackEqualAsJsonAndAsConfiguration() {
    for (Settings settings :
        List.of(
            Settings.DEFAULTS,
            Configuration.parse(EVERYTHING).settingsFor("any"),
            settings("half-life: 0.3, rank: 7", "preset: sindy"),
            Settings.DEFAULTS.withMemory(Memory.FOREVER).withDelays(0).withRidge(0.1 + 0.2))) {
      String json = SettingsFormat.write(settings);
      assertThat(SettingsFormat.read(json)).isEqualTo(settings);
      assertThat(Configuration.parse("defaults: " + json).settingsFor("s")).isEqualTo(settings);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pump-7, 1", "pump-12, 2", "pump-, 24", "Pump-7, 24", "site/a/b.temp, 3", "site/btemp, 24",
    "fan1, 4", "fanx, 5", "fan[0-9], 4", "fan7, 4", "exact, 5", "exact!, 6"
  })
  void theFirstMatchWins(String stream, int horizon) {
    Configuration configuration =
        Configuration.parse(
            """
            streams:
              - {match: "pump-?", horizon: 1}
              - {match: "pump-?*", horizon: 2}
              - {match: "site/*.temp", horizon: 3}
              - {match: "fan[0-9]", horizon: 4}
              - {match: ["fan[!0-9]", fan7, exact], horizon: 5}
              - {match: "*x*t*", horizon: 6}
            """);
    assertThat(configuration.settingsFor(stream).horizon()).isEqualTo(horizon);
    assertThat(configuration.map(each -> each.withHorizon(99)).settingsFor(stream).horizon())
        .isEqualTo(99);
  }

  @Test
  void noIdMakesAPatternBacktrackWithoutEnd() {
    assertThat(Glob.compile("*a".repeat(30) + "*b").matcher("a".repeat(1024)).matches()).isFalse();
  }

  @Test
  void aStreamInheritsTheDefaultsThatItDoesNotDisplace() {
    assertThat(
            settings(
                "horizon: 5, half-life: 100, rank: 3, preset: edmd",
                "window: 9, rank: null, preset: null"))
        .isEqualTo(Settings.DEFAULTS.withHorizon(5).withMemory(new Memory.Window(9)));
    assertThat(settings("trial: identity", "trial: auto").automatic()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''              | preset: dmd     | trial: identity, test: identity
          trial: {type: fourier, order: 1} | preset: DMD | trial: identity, test: identity
          preset: dmd     | trial: {type: rbf, centres: 3} | trial: {type: rbf, centres: 3}
          ''              | preset: edmd    | trial: &p {type: polynomial, degree: 2}, test: *p
          preset: edmd    | trial: {type: rbf, centres: 3} | trial: &p {type: rbf, centres: 3}, test: *p
          trial: identity | preset: sindy   | trial: identity, sparse: {method: stlsq, threshold: 0.01}
          preset: sindy   | sparse: none    | trial: {type: polynomial, degree: 3}
          """)
  void aPresetIsPlainSettings(String defaults, String stream, String plain) {
    assertThat(settings(defaults, stream)).isEqualTo(settings("", plain));
  }

  @Test
  void entriesShareThroughAnchors() {
    Configuration configuration =
        Configuration.parse(
            "streams:\n- &a {match: a, horizon: 2, delays: 3}\n- {match: b, <<: *a, horizon: 4}");
    assertThat(configuration.settingsFor("b"))
        .isEqualTo(Settings.DEFAULTS.withDelays(3).withHorizon(4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          horizn: 3             | line 3, at streams[0].horizn: unknown key 'horizn'; did you mean 'horizon'?
          half_life: 3          | did you mean 'half-life'?
          match: b              | line 3: the key 'match' is given twice
          horizon: 0            | line 3, at streams[0].horizon: horizon is 0; give a whole number from 1
          horizon: 2.5          | '2.5' will not do; give a whole number
          rank: 0               | 1 or more, or auto
          ridge: .nan           | 0 or more
          whiten: maybe         | true or false
          test: identity        | line 2, at streams[0]: 'test' is given without 'trial'
          preset: sindi         | did you mean 'sindy'?
          <<: {window: 5, half-life: 5}       | two ways to forget
          <<: {preset: dmd, trial: identity}  | the preset decides 'trial'
          sparse: {method: lasso, threshold: 1} | did you mean 'lambda'?
          trial: [{type: polynomal}]          | did you mean 'polynomial'?
          trial: [{type: polynomial}]         | at streams[0].trial[0]: 'degree' is missing
          trial: [{type: legendre, degre: 2}] | did you mean 'degree'?
          trial: [{type: fourier, order: 1, domain: [1, 0]}] | trial[0].domain: the interval [1.0, 0.0]
          trial: [{type: rbf, centres: 3, centers: 3}]       | mean the same
          trial: [{type: terms, terms: [x +]}]               | trial[0].terms: In the term 'x +', at its end
          trial: [{type: class, class: java.lang.Thread}]    | is no dictionary
          channels: [x[-1]]     | line 3: this is not one YAML document
          channels: &c [*c]     | too large or too deep
          """)
  void anErrorNamesTheFileThePlaceAndTheCure(String line, String message, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("p.yaml"), "streams:\n- match: a\n  " + line);
    assertThatThrownBy(() -> Configuration.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(message);
  }

  @Test
  void aMisplacedSettingOrAMissingFileIsExplained(@TempDir Path folder) {
    assertThatThrownBy(() -> Configuration.parse("horizon: 3"))
        .hasMessageContaining("under 'defaults'");
    assertThatThrownBy(() -> Configuration.parse("stream: []"))
        .hasMessageContaining("did you mean 'streams'");
    assertThatThrownBy(() -> Configuration.read(folder.resolve("no.yaml")))
        .hasMessageContaining("does not exist");
  }

  @Test
  void bombsAreRefused() {
    StringBuilder laughs = new StringBuilder("a0: &a0 [lol]\n");
    for (int i = 1; i < 20; i++) {
      laughs.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n");
    }
    assertThatThrownBy(() -> Configuration.parse(laughs.toString()))
        .hasMessageContaining("aliases");
    assertThatThrownBy(() -> Configuration.parse("[".repeat(100_000)))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "# nothing yet", "---\n", "\uFEFF", "defaults:\nstreams:\n"})
  void anEmptyFileMeansTheDefaults(String yaml) {
    assertThat(Configuration.parse(yaml).settingsFor("s")).isEqualTo(Settings.DEFAULTS);
  }

  @Test
  void everyUsualEncodingIsRead(@TempDir Path folder) throws IOException {
    String yaml = "defaults:\r\n  channels: [°C]\r\n";
    String marked = "\uFEFF" + yaml;
    for (byte[] bytes :
        List.of(
            marked.getBytes(UTF_8),
            marked.getBytes(UTF_16LE),
            marked.getBytes(UTF_16BE),
            yaml.replace(' ', '\u00a0').getBytes(UTF_8))) {
      Path file = Files.write(folder.resolve("p.yaml"), bytes);
      assertThat(Configuration.read(file).settingsFor("s").channels()).containsExactly("°C");
    }
  }

  @Test
  void aCodePageIsNotGuessed(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("p.yaml"), "defaults:\n  channels: [°C]", ISO_8859_1);
    assertThatThrownBy(() -> Configuration.read(file))
        .hasMessageContainingAll("p.yaml", "save the file as UTF-8");
  }

  @Test
  void aMutatedConfigurationIsReadOrRefusedClearly() {
    Random random = new Random(4);
    String alphabet = "-09e.:,[]{}&*!?|>%\"'~# \t\n\0\\";
    int read = 0;
    for (int i = 0; i < 3000; i++) {
      StringBuilder yaml =
          new StringBuilder(EVERYTHING + "streams:\n- {match: \"[a-c]*\", rank: 2}");
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(yaml.length());
        int letter = random.nextInt(alphabet.length());
        yaml.replace(at, at + random.nextInt(4), alphabet.substring(letter, letter + 1));
      }
      try {
        Settings settings = Configuration.parse(yaml.toString()).settingsFor("a");
        assertThat(SettingsFormat.read(SettingsFormat.write(settings))).isEqualTo(settings);
        read++;
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("The configuration");
      }
    }
    assertThat(read).isPositive();
  }

  @Test
  void streamsWrittenAsAMapAreShownTheList() {
    assertThatThrownBy(() -> Configuration.parse("streams: {pump: {horizon: 2}}"))
        .hasMessageContaining("- match:");
  }
}
