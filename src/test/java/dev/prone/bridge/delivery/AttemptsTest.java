package dev.prone.bridge.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Hook;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttemptsTest {
  @AutoClose private final Hook hook = new Hook();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final Receiver receiver =
      Receiver.webhook("http://me:p%40ss@" + hook.host() + "/hooks/key?token=a%2Bb", 1);
  private final Attempts attempts = new Attempts(receiver, registry);
  private final Outbox outbox = receiver.outbox(Notices.DASHBOARD);

  AttemptsTest() throws IOException {
    outbox.add(Notices.beginning(0, "a"));
  }

  /** The seconds at which a request went out. */
  private List<Integer> tryFor(int seconds) throws InterruptedException {
    List<Integer> times = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      attempts.send(outbox, Notices.BEGAN.plusSeconds(second));
      if (hook.calls().size() > times.size()) {
        times.add(second);
      }
    }
    return times;
  }

  @Test
  void theAddressIsUsedAsGivenWithItsLoginInAHeader() throws InterruptedException {
    assertThat(tryFor(3)).containsExactly(0);

    Hook.Call call = hook.calls().get(0);
    assertThat(call.target()).isEqualTo("/hooks/key?token=a%2Bb");
    assertThat(
            new String(
                Base64.getDecoder().decode(call.authorization().substring("Basic ".length())),
                StandardCharsets.UTF_8))
        .isEqualTo("me:p@ss");
    assertThat(call.body().fieldNames())
        .toIterable()
        .containsExactly("text", "id", "incident", "status", "link", "alert", "count", "alerts");
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 401, 404, 503})
  void aReceiverThatFailsIsTriedLessAndLessOftenAndNeverGivenUp(int status)
      throws InterruptedException {
    hook.answerWith(status);

    assertThat(tryFor(250)).containsExactly(0, 1, 3, 7, 15, 31, 61, 91, 121, 151, 181, 211, 241);
    assertThat(outbox.owed()).hasSize(1);
  }

  @Test
  void aReceiverThatAsksForAPauseGetsIt() throws InterruptedException {
    hook.answerWith(429);
    hook.askToWait(50);

    assertThat(tryFor(110)).containsExactly(0, 50, 100);
  }

  @Test
  void aRequestThatIsCalledBadIsKeptAndShownButLetsOthersGoFirst() throws InterruptedException {
    hook.answerWith(400);
    assertThat(tryFor(10)).hasSize(Attempts.MAX_REFUSALS);
    hook.answerWith(200);
    outbox.add(Notices.beginning(1, "b"));

    attempts.send(outbox, Notices.BEGAN.plusSeconds(20));

    assertThat(hook.taken())
        .extracting(body -> body.at("/alert/stream").asText())
        .containsExactly("b");
    assertThat(attempts.trouble(Notices.BEGAN.plusSeconds(20))).isEqualTo("HTTP status 400");
    assertThat(Progress.parse(Progress.of(0, outbox.owed(), "").text()))
        .matches(kept -> kept.owes(0) && !kept.owes(1));
    attempts.send(outbox, Notices.BEGAN.plusSeconds(20).plus(Attempts.POSTPONED));
    assertThat(outbox.owed()).isEmpty();
  }

  @Test
  void aWebhookGetsNoMoreThanOneRequestASecond() throws InterruptedException {
    outbox.add(Notices.beginning(1, "b"));

    assertThat(attempts.send(outbox, Notices.BEGAN)).isTrue();
    assertThat(attempts.send(outbox, Notices.BEGAN.plusMillis(990))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/", "/api/v2/alerts", "/api/v1"})
  void anAlertmanagerIsFoundWithOrWithoutItsRoute(String route) throws InterruptedException {
    Receiver.alertmanager("http://" + hook.host() + "/am" + route, 1).post(new byte[] {'1'});

    assertThat(hook.calls().get(0).target()).isEqualTo("/am/api/v2/alerts");
  }
}
