package dev.prone.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prone.support.BadInputException;
import dev.prone.web.WebServer;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HttpOptionsTest {
  private static WebServer.Options parse(String words) {
    String[] args = ("--http-port=0," + words).split(",", -1);
    return CommandLine.populateCommand(new HttpOptions(), args).options();
  }

  @Test
  void listensOnLoopbackUnlessToldOtherwise() {
    WebServer.Options options =
        CommandLine.populateCommand(new HttpOptions(), "--http-port=0").options();

    assertThat(options.host()).isEqualTo("127.0.0.1");
    assertThat(parse("--http-host=localhost").token()).isNull();
  }

  @Test
  void anotherAddressNeedsATokenOrAWaiver() {
    assertThatThrownBy(() -> parse("--http-host=0.0.0.0"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("0.0.0.0", "--http-token", "--http-open");
    assertThat(parse("--http-host=0.0.0.0,--http-open").open()).isTrue();
    assertThat(parse("--http-host=0.0.0.0,--http-token=s3cret").token()).isEqualTo("s3cret");
  }

  @Test
  void theTokenIsNeverPrinted() {
    assertThat(parse("--http-token=s3cret").toString()).doesNotContain("s3cret");
    assertThatThrownBy(() -> parse("--http-token=s3cret and more"))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void anEmptyTokenOrHostIsRefused() {
    assertThatThrownBy(() -> parse("--http-token=")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> parse("--http-host=")).isInstanceOf(BadInputException.class);
  }
}
