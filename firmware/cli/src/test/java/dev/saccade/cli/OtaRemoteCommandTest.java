package dev.saccade.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.SigningKeys;
import dev.saccade.ota.internal.Reply;
import dev.saccade.ota.internal.Request;
import dev.saccade.ota.internal.SignedCommand;
import java.security.PrivateKey;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class OtaRemoteCommandTest extends OtaBench {
  private static final UpdateTopics TOPICS = new UpdateTopics("a");

  private final BlockingQueue<Message> replies = new LinkedBlockingQueue<>();

  @Test
  void aCommandWorksOnceOnItsOwnDeviceAndFromATrustedKey() throws Exception {
    cameras.start("a");
    cameras.awaitListening();
    desk.subscribe(TOPICS.reply(), replies::add);
    PrivateKey key = SigningKeys.readPrivate(folder.resolve("fleet.key"));
    String nonce = ask(new Request(Request.Kind.NONCE, "", "").toJson()).lines().getFirst();
    Envelope restart = new SignedCommand(SignedCommand.Kind.RESTART, "a", nonce).sign(key);

    assertRejected(
        "another device", new SignedCommand(SignedCommand.Kind.RESTART, "b", nonce).sign(key));
    assertRejected(
        "no trusted key",
        new SignedCommand(SignedCommand.Kind.RESTART, "a", nonce)
            .sign(SigningKeys.generate().getPrivate()));
    assertRejected("needs \"command\"", Envelope.read(sign(1, "", "--device=a")));
    assertTrue(ask("[[[".getBytes(UTF_8)).reason().contains("JSON"));
    assertEquals(0, cameras.restarts.get());

    assertEquals("", ask(Request.about(Request.Kind.COMMAND, "", restart).toJson()).reason());
    assertRejected("replay", restart);
    assertRejected("replay", new SignedCommand(SignedCommand.Kind.RESTART, "a", "").sign(key));
    cameras.stop("a");
    cameras.start("a");
    cameras.awaitListening();
    assertRejected("replay", restart);
    assertEquals(1, cameras.restarts.get());
  }

  private void assertRejected(String reason, Envelope command) throws InterruptedException {
    String given = ask(Request.about(Request.Kind.COMMAND, "", command).toJson()).reason();
    assertTrue(given.contains(reason), given);
  }

  private Reply ask(byte[] request) throws InterruptedException {
    assertTrue(desk.publish(TOPICS.request(), request, Delivery.AT_LEAST_ONCE).join());
    return Reply.fromJson(replies.poll(1, TimeUnit.MINUTES).payload());
  }
}
