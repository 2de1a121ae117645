package dev.prone.release;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Launched;
import dev.prone.Needs;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The releases that are in use, each built from the history and kept under {@code target}. */
public enum Release {
  V0_1_0("785617e"),
  V0_2_0("b46ea1a");

  private final String commit;

  Release(String commit) {
    this.commit = commit;
  }

  /** Builds it, unless that has been done. */
  public synchronized Release built() throws IOException {
    Path project = Path.of("").toAbsolutePath();
    Needs.commit(commit);
    Path tar = Needs.program("tar");
    Needs.program("mvn");
    // Tests in other processes may want it at the same time.
    try (FileChannel lock =
        FileChannel.open(Files.createDirectories(home()).resolve("lock"), CREATE, WRITE)) {
      lock.lock();
      // Written last, so that a build that was cut short is made again.
      Path done = home().resolve("built");
      if (!Files.exists(done)) {
        Path archive = home().resolve("source.tar");
        finish(Launched.command(home(), "git", "-C", project, "archive", "-o", archive, commit));
        finish(Launched.command(home(), tar, "-xf", archive));
        // Its launcher builds it.
        finish(prone(home(), "--version"));
        Files.createFile(done);
      }
    }
    return this;
  }

  /** The folder that holds its launcher. */
  public Path home() {
    return Path.of("target", "release-" + commit).toAbsolutePath();
  }

  /** Loads its own classes and libraries in place of this build's, and the tests' beside them. */
  public URLClassLoader classLoader() throws IOException {
    List<URL> path = new ArrayList<>();
    path.add(Release.class.getProtectionDomain().getCodeSource().getLocation());
    path.add(home().resolve("target/prone.jar").toUri().toURL());
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(home().resolve("target/lib"), "*.jar")) {
      for (Path jar : jars) {
        path.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  private static void finish(Launched step) {
    try (step) {
      int status = step.awaitExit();
      assertThat(status).as(step.output()).isZero();
    }
  }

  /** Runs a command through the release's own launcher, on the Java that runs the tests. */
  public Launched prone(Path folder, Object... args) {
    Stream<Object> launcher =
        Stream.of(
            "env",
            "JAVA_HOME=" + System.getProperty("java.home"),
            "MAVEN_OPTS=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            Launched.quickJavaOpts("-Djava.io.tmpdir=."),
            home().resolve("prone"));
    return Launched.command(folder, Stream.concat(launcher, Stream.of(args)).toArray());
  }
}
