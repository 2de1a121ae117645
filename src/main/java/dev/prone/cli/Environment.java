package dev.prone.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Takes an option that is not given from the environment: --http-port from PRONE_HTTP_PORT. */
final class Environment implements IDefaultValueProvider {
  static final String FOOTER =
      "%nEvery option can also come from the environment: --data-dir from PRONE_DATA_DIR, and so on. That keeps secrets out of the list of processes.";

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String name = option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    String value = System.getenv("PRONE_" + name);
    // Kubernetes sets PRONE_KAFKA_PORT to tcp://… for a Service called prone-kafka.
    return value == null || value.isEmpty() || (name.endsWith("PORT") && value.contains("://"))
        ? null
        : value;
  }
}
