package dev.saccade.station.internal.fleet;

import dev.saccade.link.Delivery;
import dev.saccade.link.Message;
import dev.saccade.link.internal.update.UpdateTopics;
import dev.saccade.ota.internal.Slot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;

/** Lists and clears the updates that a broker retains. */
public final class Queues {
  private final Survey survey;
  private final Map<String, Queued> found = new ConcurrentSkipListMap<>();

  private Queues(Survey survey) {
    this.survey = survey;
  }

  /** What is retained for these devices, and for all. */
  static List<Queued> of(Survey survey, Collection<String> ids)
      throws IOException, InterruptedException {
    return new Queues(survey).read(ids);
  }

  /**
   * The same for every device and for these ids, and for others that no device has yet, where the
   * broker tells.
   */
  public static List<Queued> ofEveryone(Survey survey, List<String> named)
      throws IOException, InterruptedException {
    Queues queues = new Queues(survey);
    for (String layer : List.of("", "#")) {
      survey.retained.follow(UpdateTopics.ANY.update(layer), queues::note).close();
    }
    Set<String> ids = survey.everyId();
    ids.addAll(named);
    return queues.read(ids);
  }

  private List<Queued> read(Collection<String> ids) throws IOException, InterruptedException {
    List<String> topics = new ArrayList<>();
    for (Slot slot : Slot.of(List.copyOf(survey.groups()))) {
      topics.add(UpdateTopics.ALL.update(slot.path()));
    }
    for (String id : ids) {
      Slot.of(survey.member(id).groups())
          .forEach(slot -> topics.add(new UpdateTopics(id).update(slot.path())));
    }
    topics.removeIf(found::containsKey);
    survey.retained.read(topics, this::note);
    return List.copyOf(found.values());
  }

  private void note(Message message) {
    Queued.of(message).ifPresent(queued -> found.put(message.topic(), queued));
  }

  /** Takes them off the broker. A device that has applied one keeps it. */
  public static void withdraw(Survey survey, List<Queued> updates)
      throws IOException, InterruptedException {
    Map<String, byte[]> blanks = new HashMap<>();
    updates.forEach(queued -> blanks.put(queued.topic(), new byte[0]));
    survey.retained.write(blanks, Delivery.RETAINED);
  }

  public static Listing listing(Survey survey, List<Queued> updates, boolean withdrawn) {
    List<Member> everyone = survey.members();
    Listing listing = new Listing("updates", "FOR", "LAYER", "VERSION", "UPDATE", "WAITING");
    for (Queued each : updates) {
      long waiting =
          (each.isShared() ? everyone : List.of(survey.member(each.address())))
              .stream().filter(each::awaits).count();
      listing.addRow(each.address(), each.slot().path(), each.version(), each.id(), waiting);
      listing.addItem(
          Map.of(
              "for", each.address(),
              "layer", each.slot().path(),
              "version", each.version(),
              "update_id", each.id(),
              "waiting", waiting,
              "withdrawn", withdrawn));
    }
    return listing;
  }
}
