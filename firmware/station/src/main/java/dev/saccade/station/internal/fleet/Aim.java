package dev.saccade.station.internal.fleet;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.InputException;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.Update;
import dev.saccade.ota.UpdateState.Status;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Slot;
import dev.saccade.ota.internal.Standing.Layer;
import dev.saccade.station.fleet.Outcome;
import dev.saccade.station.fleet.Outcome.Kind;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One update, the devices that it is aimed at, and which of them have no need of it. */
public final class Aim {
  /**
   * What the operator asks for.
   *
   * @param only the devices to update, in order; empty for all that the update names
   * @param groups if not empty, only their devices
   * @param force true to leave an update for the whole fleet although no device has passed it
   * @param retry true to have a failed update tried again, whatever failed it
   */
  public record Options(List<String> only, List<String> groups, boolean force, boolean retry) {}

  final Envelope envelope;
  final String updateId;
  final Change change;
  final Options options;

  /** Throws an {@link InputException} if the update is not signed for a device that is named. */
  public Aim(Envelope envelope, Options options) {
    this.envelope = envelope;
    this.options = options;
    updateId = envelope.id();
    change = Change.claimedBy(envelope);
    for (String id : options.only()) {
      if (!change.update().isFor(DeviceSettings.requireValidId("--device", id))) {
        throw new InputException(change + " is not signed for " + id + "; sign it with that id");
      }
    }
  }

  /** True if it goes to devices that nobody has named. */
  boolean isBroad() {
    return options.only().isEmpty() && change.update().devices().contains(Update.EVERY_DEVICE);
  }

  /** True if it is also for every device that joins later, and has its slot. */
  boolean isShared() {
    return isBroad()
        && (options.groups().isEmpty() || options.groups().contains(change.slot().group()));
  }

  String topicOf(String address) {
    return new UpdateTopics(address).update(change.slot().path());
  }

  List<String> targets(Survey survey) throws IOException, InterruptedException {
    Slot slot = change.slot();
    List<String> named = options.only().isEmpty() ? change.update().devices() : options.only();
    List<Member> members = survey.select(isBroad() ? List.of() : named, options.groups());
    if (slot.isGroup() && !options.force()) {
      survey.requireGroup(slot.group());
    }
    return members.stream()
        .filter(each -> !isBroad() || !slot.isGroup() || each.groups().contains(slot.group()))
        .map(Member::id)
        .toList();
  }

  /** The outcome that the device's own report already decides; empty if it is to be sent. */
  Optional<Outcome> foregone(Member member) {
    if (member.standing().isEmpty()) {
      return Optional.empty();
    }
    Layer layer = member.layer(change.slot()).orElse(null);
    if (layer == null) {
      return outcome(
          member,
          Kind.NOT_SENT,
          member.knowsLayers()
              ? "it is not in the group " + change.slot().group()
              : "its firmware knows no layers; upgrade it");
    }
    if (layer.version() > change.version()) {
      return outcome(member, Kind.SUPERSEDED, "it runs " + change.slot().name(layer.version()));
    }
    boolean same = layer.updateId().equals(updateId);
    if (same && layer.status() == Status.APPLIED) {
      return outcome(member, Kind.APPLIED, layer.reason());
    }
    if (same && layer.status() == Status.ROLLED_BACK) {
      boolean retries =
          member.isOnline() && member.knowsLayers() && (options.retry() || layer.outage());
      return retries ? Optional.empty() : outcome(member, Kind.ROLLED_BACK, layer.reason());
    }
    // One that is online and has had this very version gives the reason itself.
    long lowestUnusable = change.version() + (member.isOnline() || same ? 1 : 0);
    return layer.highestVersion() >= lowestUnusable
        ? outcome(
            member,
            Kind.NOT_SENT,
            "it has tried version " + layer.highestVersion() + "; sign it with a higher one")
        : Optional.empty();
  }

  /** True if putting this update in the other's place would undo one that is not older. */
  boolean mustSpare(Queued other) {
    return other.version() >= change.version() && !other.id().equals(updateId);
  }

  /** For an offline device, whose queue {@link #mustSpare}. */
  Outcome spared(Queued other) {
    return new Outcome(
        other.address(),
        other.version() > change.version() ? Kind.SUPERSEDED : Kind.NOT_SENT,
        "it is offline, and another update is queued for it: "
            + other.slot().name(other.version()));
  }

  private static Optional<Outcome> outcome(Member member, Kind kind, String reason) {
    return Optional.of(new Outcome(member.id(), kind, reason));
  }
}
