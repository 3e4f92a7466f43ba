package dev.saccade.station.internal.fleet;

import dev.saccade.ota.UpdateState;
import dev.saccade.ota.internal.Standing;
import dev.saccade.ota.internal.Vitals;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One device, as {@code ota status} shows it.
 *
 * @param queued the updates that it has yet to try
 */
public record Condition(Member member, Optional<Vitals> vitals, List<Queued> queued) {
  private static final int DAYS_FROM_HOURS = 48;
  private static final int HOURS_FROM_MINUTES = 120;

  /** {@code ok}, {@code fault} or {@code unknown}. Only a device that is online can be ok. */
  public String health() {
    if (!problem().isEmpty()) {
      return "fault";
    }
    return member.isOnline() && vitals.isPresent() ? "ok" : Member.UNKNOWN;
  }

  /** What became of its last update; empty if that is unknown. */
  public String status() {
    return last().map(state -> state.status().label()).orElse("");
  }

  public String software() {
    return vitals.map(Vitals::software).orElse("");
  }

  private Optional<UpdateState> last() {
    return member.standing().map(Standing::last);
  }

  private String problem() {
    return join(member.standing().map(Standing::problem), vitals.map(Vitals::problem));
  }

  private Optional<Instant> lastSeen(Instant now) {
    return member.isOnline()
        ? Optional.of(now)
        : vitals.map(known -> Instant.ofEpochMilli(known.epochMillis()));
  }

  public static Listing listing(List<Condition> devices, Instant now) {
    Listing listing =
        new Listing(
            "devices",
            "DEVICE",
            "LINK",
            "VERSION",
            "STATUS",
            "HEALTH",
            "SEEN",
            "SOFTWARE",
            "GROUPS",
            "QUEUED",
            "REASON");
    for (Condition device : devices) {
      device.addRow(listing, now);
      listing.addItem(device.fields(now));
    }
    return listing;
  }

  private void addRow(Listing listing, Instant now) {
    // A fault of the stored state is the reason of the state too, which may be cut shorter.
    Optional<String> reason =
        last()
            .map(UpdateState::reason)
            .filter(text -> !problem().contains(text.replaceFirst("\\.{3}$", "")));
    listing.addRow(
        member.id(),
        member.link(),
        last().map(state -> Long.toString(state.version())).orElse(""),
        status(),
        health(),
        member.isOnline()
            ? "now"
            : lastSeen(now).map(seen -> age(Duration.between(seen, now))).orElse(""),
        software(),
        String.join(",", member.groups()),
        queued.stream().map(Queued::label).collect(Collectors.joining(",")),
        join(Optional.of(problem()), reason));
  }

  private Map<String, Object> fields(Instant now) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", member.id());
    fields.put("link", member.link());
    member.standing().ifPresent(standing -> fields.putAll(standing.fields()));
    fields.remove("format");
    fields.put("health", health());
    fields.put("problem", problem());
    lastSeen(now).ifPresent(seen -> fields.put("last_seen", seen.toString()));
    fields.put("software", software());
    fields.put("groups", member.groups());
    fields.put(
        "queued",
        queued.stream()
            .map(each -> Map.of("layer", each.slot().path(), "version", each.version()))
            .toList());
    return fields;
  }

  private static String age(Duration age) {
    if (age.toHours() >= DAYS_FROM_HOURS) {
      return age.toDays() + "d";
    }
    return age.toMinutes() >= HOURS_FROM_MINUTES
        ? age.toHours() + "h"
        : Math.max(0, age.toMinutes()) + "m";
  }

  private static String join(Optional<String> first, Optional<String> second) {
    return Stream.concat(first.stream(), second.stream())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }
}
