package dev.saccade.station.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.link.Delivery;
import dev.saccade.link.Subscription;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.internal.Reply;
import dev.saccade.ota.internal.Request;
import dev.saccade.ota.internal.SettingsReport;
import dev.saccade.ota.internal.SignedCommand;
import java.io.IOException;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Asks devices things, and waits for their replies. */
public final class Calls {
  private static final Duration REPEAT = Duration.ofSeconds(2);

  private final Survey survey;
  private final Duration timeout;

  public Calls(Survey survey, Duration timeout) {
    this.survey = survey;
    this.timeout = timeout;
  }

  /** The settings in force when the device last spoke. */
  public SettingsReport settingsOf(String id) throws IOException, InterruptedException {
    Member member = requireCapable(id);
    String topic = new UpdateTopics(id).settings();
    CompletableFuture<byte[]> found = new CompletableFuture<>();
    try (Subscription _ =
        survey.retained.follow(topic, message -> found.complete(message.payload()))) {
      // One that has only just connected may not have published them yet.
      if (!Retained.await(found::isDone, member.isOnline() ? timeout : Duration.ZERO)) {
        throw new IOException("the broker holds nothing on " + topic + "; check its ACL");
      }
    }
    return SettingsReport.fromJson(found.resultNow());
  }

  /** Returns the lines of the answer, or throws why there is none. */
  public List<String> command(String id, SignedCommand.Kind kind, PrivateKey key)
      throws IOException, InterruptedException {
    Member member = requireCapable(id);
    if (!member.isOnline()) {
      throw new IOException(id + " is " + member.link() + ", and a command is never queued");
    }
    String nonce = String.join("", askOne(id, Request.Kind.NONCE, Envelope.of(new byte[0])));
    return askOne(id, Request.Kind.COMMAND, new SignedCommand(kind, id, nonce).sign(key));
  }

  private Member requireCapable(String id) throws IOException, InterruptedException {
    Member member = survey.select(List.of(id), List.of()).getFirst();
    if (member.standing().isEmpty()) {
      throw new IOException(
          "the broker knows nothing of " + id + "; saccade ota status lists the devices");
    }
    if (!member.knowsLayers()) {
      throw new IOException("the firmware of " + id + " is too old for this; upgrade it");
    }
    return member;
  }

  private List<String> askOne(String id, Request.Kind kind, Envelope signed)
      throws IOException, InterruptedException {
    Reply reply = ask(List.of(id), kind, signed).get(id);
    if (reply == null) {
      throw new IOException(id + " did not answer in time; check the device and the broker's ACL");
    }
    if (reply.isRejection()) {
      throw new IOException(id + " rejected the command: " + reply.reason());
    }
    return reply.lines();
  }

  /** The replies that came in time, by device. */
  Map<String, Reply> ask(List<String> ids, Request.Kind kind, Envelope signed)
      throws IOException, InterruptedException {
    Request request = Request.about(kind, UUID.randomUUID().toString(), signed);
    byte[] json = request.toJson();
    Map<String, Reply> replies = new ConcurrentHashMap<>();
    var collector = Survey.byDevice((id, message) -> note(replies, id, request, message.payload()));
    try (Subscription _ = survey.retained.follow(UpdateTopics.ANY.reply(), collector)) {
      long start = System.nanoTime();
      // A device that has just connected may not be listening yet. But a command works only once.
      Duration pause = kind == Request.Kind.COMMAND ? timeout : REPEAT;
      do {
        for (List<String> batch : Retained.batches(ids)) {
          Map<String, byte[]> requests = new ConcurrentHashMap<>();
          batch.stream()
              .filter(id -> !replies.containsKey(id))
              .forEach(id -> requests.put(new UpdateTopics(id).request(), json));
          survey.retained.write(requests, Delivery.AT_LEAST_ONCE);
        }
      } while (!Retained.await(() -> replies.size() >= ids.size(), pause)
          && System.nanoTime() - start < timeout.toNanos());
    }
    return replies;
  }

  private static void note(Map<String, Reply> replies, String id, Request request, byte[] payload) {
    try {
      Reply reply = Reply.fromJson(payload);
      if (reply.id().equals(request.id())) {
        replies.putIfAbsent(id, reply);
      }
    } catch (InputException _) {
      // Anyone may have published it, and the device's own reply can still come.
    }
  }
}
