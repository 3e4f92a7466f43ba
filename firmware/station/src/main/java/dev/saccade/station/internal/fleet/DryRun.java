package dev.saccade.station.internal.fleet;

import dev.saccade.ota.internal.Reply;
import dev.saccade.ota.internal.Request;
import dev.saccade.station.fleet.Outcome;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a push would do. Each device that is online checks the update as it would in earnest, and
 * says what would change; nothing is tried, stored or queued.
 */
public final class DryRun {
  private final Listing listing = new Listing("devices", "DEVICE", "RESULT", "DETAIL");
  private boolean failing;

  private DryRun() {}

  public static DryRun of(Survey survey, Aim aim, Duration timeout)
      throws IOException, InterruptedException {
    List<Member> members = aim.targets(survey).stream().map(survey::member).toList();
    List<Member> open = members.stream().filter(each -> aim.foregone(each).isEmpty()).toList();
    List<String> asked =
        open.stream()
            .filter(each -> each.isOnline() && each.knowsLayers())
            .map(Member::id)
            .toList();
    Map<String, Reply> replies =
        new Calls(survey, timeout).ask(asked, Request.Kind.PREVIEW, aim.envelope);
    Map<String, Queued> queued =
        new Courier(survey, aim)
            .look(open.stream().filter(each -> !each.isOnline()).map(Member::id).toList());
    DryRun run = new DryRun();
    for (Member member : members) {
      Queued other = queued.get(member.id());
      aim.foregone(member)
          .or(() -> Optional.ofNullable(other).filter(aim::mustSpare).map(aim::spared))
          .ifPresentOrElse(run::add, () -> run.add(member, replies.get(member.id())));
    }
    return run;
  }

  private void add(Outcome outcome) {
    failing |= outcome.kind().isFailure() || outcome.kind() == Outcome.Kind.NOT_SENT;
    add(
        outcome.device(),
        outcome.kind().name().toLowerCase(Locale.ROOT),
        List.of(outcome.reason()));
  }

  private void add(Member member, @Nullable Reply reply) {
    String id = member.id();
    if (!member.isOnline()) {
      add(id, "would_queue", List.of("it is offline, so it cannot say what would change"));
    } else if (!member.knowsLayers()) {
      add(
          id,
          "would_send",
          List.of("its firmware cannot say what would change; its whole overlay is replaced"));
    } else if (reply == null) {
      add(new Outcome(id, Outcome.Kind.NO_ANSWER, "check the device and the broker's ACL"));
    } else if (reply.isRejection()) {
      failing = true;
      add(id, "would_reject", List.of(reply.reason()));
    } else {
      add(id, "would_try", reply.lines().isEmpty() ? List.of("no setting changes") : reply.lines());
    }
  }

  private void add(String id, String result, List<String> details) {
    details.forEach(detail -> listing.addRow(id, result, detail));
    listing.addItem(Map.of("device", id, "result", result, "details", details));
  }

  public Listing listing() {
    return listing;
  }

  /** True if some device would not take the update. */
  public boolean isFailing() {
    return failing;
  }
}
