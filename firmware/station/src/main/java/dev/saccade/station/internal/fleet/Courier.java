package dev.saccade.station.internal.fleet;

import dev.saccade.link.Delivery;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.internal.Request;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Puts one update on devices' topics, and takes it off again. It never replaces a newer one. */
final class Courier {
  private static final byte[] NOTHING = {};

  private final Survey survey;
  private final Aim aim;
  private final byte[] bytes;
  // One copy of each message, however many devices had it.
  private final Map<String, byte[]> messagesById = new ConcurrentHashMap<>();
  private final Map<String, String> replacedIds = new HashMap<>();

  Courier(Survey survey, Aim aim) {
    this.survey = survey;
    this.aim = aim;
    bytes = aim.envelope.bytes();
  }

  /** What the broker now retains in this update's slot, by address. */
  Map<String, Queued> look(Collection<String> addresses) throws IOException, InterruptedException {
    Map<String, Queued> found = new ConcurrentHashMap<>();
    survey.retained.read(
        addresses.stream().map(aim::topicOf).toList(),
        message ->
            Queued.of(message)
                .ifPresent(queued -> {
                  found.put(queued.address(), queued);
                  if (aim.change.isLayer()) {
                    messagesById.putIfAbsent(queued.id(), message.payload());
                  }
                }));
    return found;
  }

  /** To devices that are online. Where a newer update is retained, it goes past that. */
  void send(Collection<String> ids) throws IOException, InterruptedException {
    Map<String, byte[]> passing = new LinkedHashMap<>();
    for (Queued spared : retain(ids)) {
      passing.put(spared.topic(), bytes);
    }
    survey.retained.write(passing, Delivery.AT_LEAST_ONCE);
  }

  void askForRetry(Collection<String> ids) throws IOException, InterruptedException {
    byte[] request = Request.about(Request.Kind.RETRY, "", aim.envelope).toJson();
    Map<String, byte[]> requests = new LinkedHashMap<>();
    ids.forEach(id -> requests.put(new UpdateTopics(id).request(), request));
    survey.retained.write(requests, Delivery.AT_LEAST_ONCE);
  }

  /** Retains it for each address, and returns the updates that it has spared instead. */
  List<Queued> retain(Collection<String> addresses) throws IOException, InterruptedException {
    Map<String, Queued> before = look(addresses);
    Map<String, byte[]> messages = new LinkedHashMap<>();
    for (String address : addresses) {
      Queued old = before.get(address);
      if (old == null || !aim.mustSpare(old)) {
        messages.put(aim.topicOf(address), bytes);
        if (old != null && !old.id().equals(aim.updateId)) {
          replacedIds.put(address, old.id());
        }
      }
    }
    survey.retained.write(messages, Delivery.RETAINED);
    return before.values().stream().filter(aim::mustSpare).toList();
  }

  /** A layer gives way to the one before, from which a device that loses its state can recover. */
  void takeBack(Collection<String> ids) throws IOException, InterruptedException {
    Map<String, byte[]> messages = new HashMap<>();
    for (Queued queued : look(ids).values()) {
      if (queued.id().equals(aim.updateId)) {
        String before = replacedIds.getOrDefault(queued.address(), "");
        messages.put(queued.topic(), messagesById.getOrDefault(before, NOTHING));
      }
    }
    survey.retained.write(messages, Delivery.RETAINED);
  }
}
