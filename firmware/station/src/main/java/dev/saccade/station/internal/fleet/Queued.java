package dev.saccade.station.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.link.Message;
import dev.saccade.link.Topics;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.Update;
import dev.saccade.ota.internal.Change;
import dev.saccade.ota.internal.Slot;
import java.util.Optional;

/**
 * An update that the broker retains. Its signature is not checked.
 *
 * @param address a device's id, or {@code all}
 * @param version 0 if the message is no update
 * @param forAll true if it is signed for every device
 */
public record Queued(String address, Slot slot, long version, String id, boolean forAll) {
  /** Empty for an empty message, or a topic that no device takes updates from. */
  static Optional<Queued> of(Message message) {
    UpdateTopics topics =
        Topics.deviceOf(message.topic()).map(UpdateTopics::new).orElse(UpdateTopics.ALL);
    Optional<Slot> slot;
    try {
      slot = topics.layerOf(message.topic()).map(Slot::parse);
    } catch (InputException _) {
      return Optional.empty();
    }
    return slot.filter(known ->
            message.payload().length > 0 && topics.update(known.path()).equals(message.topic()))
        .map(known -> of(topics.address(), known, Envelope.of(message.payload())));
  }

  private static Queued of(String address, Slot slot, Envelope envelope) {
    try {
      Update update = Change.claimedBy(envelope).update();
      return new Queued(
          address,
          slot,
          update.version(),
          envelope.id(),
          update.devices().contains(Update.EVERY_DEVICE));
    } catch (InputException _) {
      return new Queued(address, slot, 0, envelope.id(), false);
    }
  }

  String topic() {
    return new UpdateTopics(address).update(slot.path());
  }

  public boolean isShared() {
    return address.equals(UpdateTopics.ALL.address());
  }

  /** True if the device has yet to try it, and will when it hears of it. */
  boolean awaits(Member member) {
    boolean addressed = isShared() ? forAll : address.equals(member.id());
    boolean untried =
        member.standing().isEmpty()
            ? !slot.isGroup() || !isShared()
            : member.layer(slot).filter(layer -> layer.highestVersion() < version).isPresent();
    boolean rejected =
        member.standing().filter(known -> known.last().updateId().equals(id)).isPresent();
    return addressed && version > 0 && untried && !rejected;
  }

  /** As in {@code 7} or {@code group/north:7}. */
  String label() {
    return slot.equals(Slot.WHOLE) ? Long.toString(version) : slot.path() + ":" + version;
  }
}
