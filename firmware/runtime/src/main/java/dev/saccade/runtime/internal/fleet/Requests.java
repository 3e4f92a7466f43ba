package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Message;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.Arrival;
import dev.saccade.ota.internal.Reply;
import dev.saccade.ota.internal.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Answers operators' requests. Any thread may offer one; the control thread does the rest. */
final class Requests {
  @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
  private record Waiting(byte[] json, boolean shared) {}

  private static final int MAX_WAITING = 16;
  private static final Duration PERIOD = Duration.ofMillis(200);

  private final BlockingQueue<Waiting> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private final Agent agent;
  private final Commands commands;
  private final RateLimit rate;

  Requests(Agent agent, Commands commands, LongSupplier nanoClock) {
    this.agent = agent;
    this.commands = commands;
    rate = new RateLimit(MAX_WAITING, PERIOD, nanoClock);
  }

  /** Never blocks: in a flood the oldest go. A retained request is ignored. */
  void offer(Message message, boolean shared) {
    byte[] json = message.payload();
    if (!message.retained() && json.length > 0) {
      // One byte past the limit is enough to be refused for it.
      var next =
          new Waiting(Arrays.copyOf(json, Math.min(json.length, Request.MAX_BYTES + 1)), shared);
      while (!waiting.offer(next)) {
        waiting.poll();
      }
    }
  }

  /** Serves one request. The whole fleet can only be asked for its health. */
  void doWork(Runnable health, Consumer<Reply> replies) {
    Waiting next = !waiting.isEmpty() && rate.allow() ? waiting.poll() : null;
    if (next == null) {
      return;
    }
    String id = "";
    try {
      Request request = Request.fromJson(next.json);
      id = request.id();
      if (next.shared && request.kind() != Request.Kind.HEALTH) {
        return;
      }
      switch (request.kind()) {
        case HEALTH -> health.run();
        case RETRY -> agent.offer(request.envelope().bytes(), Arrival.RETRY);
        case PREVIEW ->
            replies.accept(new Reply(id, "", agent.preview(request.envelope()).lines()));
        case NONCE -> replies.accept(new Reply(id, "", List.of(commands.nonce())));
        case COMMAND -> replies.accept(new Reply(id, "", commands.obey(request.envelope())));
      }
    } catch (InputException e) {
      if (!next.shared) {
        replies.accept(new Reply(id, Messages.reason(e), List.of()));
      }
    }
  }
}
