package dev.saccade.station.internal.fleet;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.MqttSettings;
import dev.saccade.link.Connection;
import dev.saccade.link.Delivery;
import dev.saccade.link.LinkState;
import dev.saccade.link.Message;
import dev.saccade.link.Subscription;
import dev.saccade.link.Topics;
import dev.saccade.link.internal.mqtt.SplitIds;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.internal.Request;
import dev.saccade.ota.internal.Standing;
import dev.saccade.station.Statuses;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Follows every device's {@code status} and {@code config/state} on one broker. Any thread may ask
 * what it knows; one at a time may have it read or write.
 *
 * <p>RabbitMQ and AWS IoT send no retained message to a wildcard, and Mosquitto only as many as it
 * queues. There the devices are found by what they publish, and each is then read by its name.
 */
public final class Survey implements AutoCloseable {
  /** Long enough for telemetry at its usual rate, which older firmware is found by. */
  public static final Duration USUAL_WAIT = Duration.ofSeconds(2);

  private static final int MAX_DEVICES = 100_000;
  private static final int MOSQUITTO_QUEUE = 1000;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

  final Connection connection;
  final Retained retained;
  final Duration wait;

  private final Roster roster;
  private final Map<String, Member> members = new ConcurrentHashMap<>();
  private volatile BiConsumer<String, Standing> stateListener = (_, _) -> {};
  private boolean needsRoster;

  private Survey(MqttSettings broker, Duration wait) {
    this.wait = wait;
    connection = Connection.open(broker, Connection.uniqueId("ota"));
    retained = new Retained(connection);
    roster = new Roster(retained);
  }

  /**
   * Connects, and returns once it has found the devices.
   *
   * @param wait how long to listen for them, where the broker cannot list them
   * @throws IOException with an {@link InputException} as its cause if the login was refused
   */
  public static Survey open(MqttSettings broker, Duration wait)
      throws IOException, InterruptedException {
    Survey survey = new Survey(broker, wait);
    try {
      survey.discover();
      return survey;
    } catch (IOException | InterruptedException | RuntimeException e) {
      survey.close();
      throw e;
    }
  }

  private void discover() throws IOException, InterruptedException {
    if (!connection.awaitConnected(CONNECT_TIMEOUT)) {
      LinkState state = connection.state();
      // The cause marks the settings as at fault, as a receiver's refusal does.
      throw new IOException(
          "no connection: " + state.problem(),
          state.refused() ? new InputException(state.problem()) : null);
    }
    retained.follow(UpdateTopics.ANY.status(), byDevice(this::onStatus));
    retained.follow(UpdateTopics.ANY.state(), byDevice(this::onState));
    boolean blind = retained.count() == 0;
    Set<String> ids = ConcurrentHashMap.newKeySet();
    if (blind) {
      SplitIds.watch(connection);
      retained.expectStragglers();
    }
    needsRoster = blind || members.size() >= MOSQUITTO_QUEUE;
    if (needsRoster) {
      callRoll(ids);
      roster.load();
      ids.addAll(roster.ids());
    }
    ids.addAll(members.keySet());
    lookUp(ids);
    remember(members.keySet());
  }

  private void callRoll(Set<String> ids) throws IOException, InterruptedException {
    Consumer<Message> note =
        byDevice((id, _) -> {
          if (ids.size() < MAX_DEVICES) {
            ids.add(id);
          }
        });
    try (Subscription _ = retained.follow(UpdateTopics.ANY.health(), note);
        Subscription _ = connection.subscribe(UpdateTopics.ANY.telemetry(), note)) {
      byte[] call = new Request(Request.Kind.HEALTH, "", "").toJson();
      connection.send(UpdateTopics.ALL.request(), call, Delivery.AT_LEAST_ONCE);
      Thread.sleep(wait.dividedBy(2));
      // A large fleet may still be answering when the wait is over.
      int before;
      do {
        before = ids.size();
        Thread.sleep(wait.dividedBy(2));
      } while (ids.size() > before);
    }
  }

  /** Notes ids for later surveys, on a broker that could not list them. */
  void remember(Collection<String> ids) throws InterruptedException {
    if (needsRoster) {
      roster.add(ids);
    }
  }

  /** The devices that have spoken, and any others that were named to this broker before. */
  Set<String> everyId() {
    Set<String> ids = new TreeSet<>(members.keySet());
    ids.addAll(roster.ids());
    return ids;
  }

  /** Reads, by name, those of these devices of which something is missing. */
  void lookUp(Collection<String> ids) throws IOException, InterruptedException {
    readAgain(ids.stream().filter(id -> !member(id).isComplete()).toList());
  }

  void readAgain(Collection<String> ids) throws IOException, InterruptedException {
    // The wildcards' handlers get whatever matches them.
    retained.read(
        ids.stream()
            .map(UpdateTopics::new)
            .flatMap(each -> Stream.of(each.status(), each.state()))
            .toList(),
        _ -> {});
  }

  /**
   * The named devices in their order, or all by id if none is named; and of those, the ones in any
   * of the groups. Throws an {@link InputException} for a group that no device is in.
   */
  public List<Member> select(List<String> ids, List<String> groups)
      throws IOException, InterruptedException {
    ids.forEach(id -> DeviceSettings.requireValidId("--device", id));
    lookUp(ids);
    groups.forEach(this::requireGroup);
    return (ids.isEmpty() ? members().stream() : ids.stream().distinct().map(this::member))
        .filter(each -> groups.isEmpty() || each.groups().stream().anyMatch(groups::contains))
        .toList();
  }

  Set<String> groups() {
    Set<String> groups = new TreeSet<>();
    members.values().forEach(each -> groups.addAll(each.groups()));
    return groups;
  }

  void requireGroup(String group) {
    Set<String> known = groups();
    if (!known.contains(group)) {
      throw new InputException(
          "unknown group %s: no device names it in device.groups%s"
              .formatted(
                  Messages.quote(group),
                  known.isEmpty() ? "" : "; did you mean " + Messages.nearest(group, known) + "?"));
    }
  }

  /** The devices by id. */
  public List<Member> members() {
    return members.values().stream().sorted(Comparator.comparing(Member::id)).toList();
  }

  /** One device, whose link is unknown if nothing of it has come. */
  public Member member(String id) {
    return members.getOrDefault(id, Member.unknown(id));
  }

  void onState(BiConsumer<String, Standing> listener) {
    stateListener = listener;
  }

  static Consumer<Message> byDevice(BiConsumer<String, Message> handler) {
    return message -> Topics.deviceOf(message.topic()).ifPresent(id -> handler.accept(id, message));
  }

  private void onStatus(String id, Message message) {
    String link = Statuses.isKnown(message.text()) ? message.text() : Member.UNKNOWN;
    put(new Member(id, link, member(id).standing()));
  }

  private void onState(String id, Message message) {
    Optional<Standing> standing;
    try {
      standing = Optional.of(Standing.fromJson(message.payload()));
    } catch (InputException _) {
      standing = Optional.empty();
    }
    put(new Member(id, member(id).link(), standing));
    standing.ifPresent(known -> stateListener.accept(id, known));
  }

  private void put(Member member) {
    if (member.equals(Member.unknown(member.id()))) {
      members.remove(member.id());
    } else if (members.size() < MAX_DEVICES || members.containsKey(member.id())) {
      members.put(member.id(), member);
    }
  }

  @Override
  public void close() {
    connection.close();
  }
}
