package dev.prone;

import static org.awaitility.Awaitility.await;

import dev.prone.cli.Main;
import dev.prone.support.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** PRONE as a process of its own. Closing it is kill -9. */
public final class Launched implements AutoCloseable {
  /** Generous, since it only bounds how long a failing test takes. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:-PrintWarnings",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  private static final int FIRST_PORT = 12_000;
  private static final int PORTS = 20_000;

  /** JVMs that run side by side begin far apart, also if their ids are close. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 7919 % PORTS));

  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Process process;
  private final Path log;

  private Launched(Path folder, List<String> command) {
    try {
      log = Files.createTempFile(folder, "output", ".log");
      ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The launcher's variable, for {@code env}. */
  public static String quickJavaOpts(String... more) {
    return "JAVA_OPTS=" + String.join(" ", quick(more));
  }

  /** Java's options for a quick start in place of top speed. Further ones override them. */
  public static List<String> quick(String... more) {
    List<String> options = new ArrayList<>(QUICK_START);
    options.addAll(List.of("-XX:+UseSerialGC", "-Xmx1g", "-Xmn128m"));
    options.addAll(List.of(more));
    return options;
  }

  /** The same in a small heap, which Java divides and collects as it would for a user. */
  public static List<String> quickInHeap(String size) {
    List<String> options = new ArrayList<>(QUICK_START);
    options.add("-Xmx" + size);
    return options;
  }

  public static Launched prone(Path folder, Object... args) {
    return prone(folder, quick(), args);
  }

  public static Launched prone(Path folder, List<String> javaOptions, Object... args) {
    List<String> command = javaWith(javaOptions);
    command.addAll(
        List.of(
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new Launched(folder, command);
  }

  /** Another program for Java, such as a broker. */
  public static Launched java(Path folder, String classPath, String main, Object argument) {
    return java(folder, List.of("-cp", classPath, main, argument.toString()));
  }

  public static Launched java(Path folder, List<String> arguments) {
    List<String> command = javaWith(quick());
    command.addAll(arguments);
    return new Launched(folder, command);
  }

  private static List<String> javaWith(List<String> options) {
    List<String> command = new ArrayList<>(options);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    return command;
  }

  public static Launched command(Path folder, Object... words) {
    return new Launched(folder, Arrays.stream(words).map(String::valueOf).toList());
  }

  /** From below the ports that the system hands out, of which any may be taken a moment later. */
  public static int freePort() {
    while (true) {
      int port = FIRST_PORT + NEXT_PORT.getAndIncrement() % PORTS;
      try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (BindException taken) {
        // The next may be free.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The answer of a server on loopback; null if there is none. */
  public static HttpResponse<String> get(int port, String path) {
    return send(HttpRequest.newBuilder(), port, path);
  }

  public static HttpResponse<String> post(int port, String path, byte[] body) {
    return send(
        HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofByteArray(body)), port, path);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request, int port, String path) {
    try {
      URI uri = URI.create("http://" + Ports.LOOPBACK + ":" + port + path);
      return HTTP.send(
          request.uri(uri).timeout(Duration.ofSeconds(30)).build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      return null;
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** 0 if nothing answers. */
  public static int status(int port, String path) {
    HttpResponse<String> response = get(port, path);
    return response == null ? 0 : response.statusCode();
  }

  /** Standard output and standard error, so far. */
  public String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void awaitOutput(String text) {
    awaitThat("it prints " + text, () -> output().contains(text));
  }

  public void awaitReady(int httpPort) {
    awaitThat("it is ready", () -> status(httpPort, "/health/ready") == 200);
  }

  private void awaitThat(String what, Callable<Boolean> condition) {
    try {
      await()
          .atMost(PATIENCE)
          .failFast(() -> !process.isAlive() && !condition.call())
          .until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError("Waited in vain until " + what + ". Its output:\n" + output(), e);
    }
  }

  /** Sends a signal, such as INT, STOP or CONT. */
  public void signal(String name) {
    try {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  @Override
  public void close() {
    process.destroyForcibly();
    awaitExit();
  }
}
