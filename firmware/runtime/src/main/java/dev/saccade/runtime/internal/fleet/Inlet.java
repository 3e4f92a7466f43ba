package dev.saccade.runtime.internal.fleet;

import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.Subscription;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.Arrival;
import dev.saccade.ota.internal.Slot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The subscriptions of one connection by which updates and requests come in, and what each has
 * delivered. None has a wildcard, as some brokers then send nothing that they have retained.
 */
final class Inlet {
  private static final byte[] ECHO = {'?'};

  final Connection connection;
  final UpdateTopics own;

  private final Agent agent;
  private final List<Slot> slots;
  private final Requests requests;
  private final Set<String> updateTopics = new HashSet<>();
  private final Map<String, Subscription> optional = new HashMap<>();
  private final Set<String> heard = ConcurrentHashMap.newKeySet();
  private final Set<String> retained = ConcurrentHashMap.newKeySet();

  Inlet(Connection connection, Agent agent, Requests requests) {
    this.connection = connection;
    this.agent = agent;
    this.requests = requests;
    var device = agent.holdings().own().device();
    own = new UpdateTopics(device.id());
    slots = Slot.of(device.groups());
    for (UpdateTopics address : List.of(own, UpdateTopics.ALL)) {
      String topic = address.update(Slot.WHOLE.path());
      updateTopics.add(topic);
      connection.subscribe(topic, message -> offer(message, address));
    }
  }

  /** Subscribes to the topics that a broker's older rules may not allow. */
  void openOptional() {
    for (UpdateTopics address : List.of(own, UpdateTopics.ALL)) {
      boolean shared = address.equals(UpdateTopics.ALL);
      for (Slot slot : slots) {
        if (!slot.equals(Slot.WHOLE) && !(shared && slot.equals(Slot.DEVICE))) {
          updateTopics.add(address.update(slot.path()));
          listen(address.update(slot.path()), message -> offer(message, address));
        }
      }
      listen(address.request(), message -> requests.offer(message, shared));
    }
    listen(own.echo(), message -> heard.add(message.topic()));
  }

  void closeOptional() {
    optional.values().forEach(Subscription::close);
    updateTopics.removeAll(optional.keySet());
    optional.clear();
  }

  private void listen(String topic, Consumer<Message> handler) {
    optional.put(topic, connection.subscribe(topic, handler));
  }

  private void offer(Message message, UpdateTopics address) {
    heard.add(message.topic());
    if (message.retained()) {
      retained.add(message.topic());
    }
    Arrival live = address.equals(own) ? Arrival.DIRECT : Arrival.SHARED;
    agent.offer(message.payload(), message.retained() ? Arrival.RETAINED : live);
  }

  /** Has the broker send again the updates that it retains, and forgets what was heard. */
  void fetchAgain() {
    heard.clear();
    retained.clear();
    updateTopics.forEach(topic -> connection.subscribe(topic, _ -> {}).close());
  }

  void sendEcho() {
    if (!optional.isEmpty()) {
      connection.send(own.echo(), ECHO, Delivery.AT_MOST_ONCE);
    }
  }

  boolean hasHeard(String topic) {
    return heard.contains(topic);
  }

  /** The topics of updates that have delivered a retained message. */
  Set<String> retained() {
    return Set.copyOf(retained);
  }

  /** The topics of updates for which the broker has given this answer. */
  Set<String> answered(boolean granted) {
    return updateTopics.stream()
        .filter(topic -> connection.granted(topic).filter(answer -> answer == granted).isPresent())
        .collect(Collectors.toSet());
  }
}
