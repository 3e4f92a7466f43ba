package dev.saccade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.fixtures.Await;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Brokers with the habits of RabbitMQ and AWS IoT. */
class OtaStrictBrokerTest extends OtaBench {
  @Test
  void camerasAreFoundAlthoughAWildcardBringsNothingRetained() throws IOException {
    for (String id : new String[] {"a", "b", "c"}) {
      cameras.start(id);
    }
    cameras.awaitListening();
    try (StrictProxy proxy = new StrictProxy(url, _ -> false)) {
      url = proxy.url();
      assertRows(ota("status"), 0, "a online .*", "b online .*", "c online .*");
      cameras.stop("c");

      assertRows(
          ota("push", sign(1, SimulatedCameras.BAD_OVERLAY, "--device=*"), "--wait=0.01"),
          1,
          "a rolled_back .*",
          "b not_sent",
          "c not_sent");
      assertEquals(0, cameras.agent("b").standing().last().highestVersion());
    }
  }

  @Test
  void rulesThatLackTheTopicsOfLayersLeaveACameraWithinReach() throws IOException {
    AtomicInteger drops = new AtomicInteger();
    try (StrictProxy proxy =
        new StrictProxy(
            url, filter -> filter.contains("/layers/") && drops.incrementAndGet() > 0)) {
      cameras.start("a", "mqtt.url=" + proxy.url());
      Await.until(
          "it stays online",
          () -> drops.get() >= 3 && ota("status", "--wait=0.01").out().contains("online"));
      assertRows(ota("push", sign(1, "encoder.keyint = 25", "--device=a")), 0, "a applied");
      assertEquals(3, drops.get());
    }
  }
}
