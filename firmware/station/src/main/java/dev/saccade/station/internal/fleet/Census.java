package dev.saccade.station.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.internal.Json;
import dev.saccade.link.Message;
import dev.saccade.link.Subscription;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.internal.Slot;
import dev.saccade.ota.internal.Vitals;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers the {@link Condition} of devices. */
public final class Census {
  private static final int MAX_TELEMETRY_BYTES = 64 * 1024;

  private final Map<String, Vitals> vitals = new ConcurrentHashMap<>();

  private Census() {}

  public static List<Condition> of(Survey survey, List<Member> members)
      throws IOException, InterruptedException {
    Census census = new Census();
    census.readVitals(survey, members);
    Map<String, List<Queued>> queues =
        Queues.of(survey, members.stream().map(Member::id).toList()).stream()
            .collect(Collectors.groupingBy(Queued::address));
    return members.stream()
        .map(each ->
            new Condition(
                each, Optional.ofNullable(census.vitals.get(each.id())), awaited(each, queues)))
        .toList();
  }

  private void readVitals(Survey survey, List<Member> members)
      throws IOException, InterruptedException {
    survey.retained.read(
        members.stream()
            .filter(Member::knowsLayers)
            .map(each -> new UpdateTopics(each.id()).health())
            .toList(),
        Survey.byDevice(this::onHealth));
    // Older firmware, and any that the broker's rules keep from that topic, still has telemetry.
    List<String> silent =
        members.stream()
            .filter(Member::isOnline)
            .map(Member::id)
            .filter(id -> !vitals.containsKey(id))
            .toList();
    if (!silent.isEmpty()) {
      try (Subscription _ =
          survey.connection.subscribe(
              UpdateTopics.ANY.telemetry(),
              Survey.byDevice((id, message) -> {
                if (survey.member(id).isOnline()) {
                  onTelemetry(id, message);
                }
              }))) {
        Retained.await(() -> vitals.keySet().containsAll(silent), survey.wait);
      }
    }
  }

  private void onHealth(String id, Message message) {
    try {
      vitals.put(id, Vitals.fromJson(message.payload()));
    } catch (InputException _) {
      vitals.remove(id);
    }
  }

  private void onTelemetry(String id, Message message) {
    if (Json.read(message.payload(), MAX_TELEMETRY_BYTES).get("healthy")
        instanceof Boolean healthy) {
      vitals.putIfAbsent(id, new Vitals(0, "", healthy ? "" : "its camera or encoder has a fault"));
    }
  }

  /** The newest of each slot. */
  private static List<Queued> awaited(Member member, Map<String, List<Queued>> queues) {
    Map<Slot, Queued> newest = new HashMap<>();
    Stream.of(member.id(), UpdateTopics.ALL.address())
        .flatMap(address -> queues.getOrDefault(address, List.of()).stream())
        .filter(each -> each.awaits(member))
        .sorted(Comparator.comparingLong(Queued::version))
        .forEach(each -> newest.put(each.slot(), each));
    return newest.values().stream().sorted(Comparator.comparingLong(Queued::version)).toList();
  }
}
