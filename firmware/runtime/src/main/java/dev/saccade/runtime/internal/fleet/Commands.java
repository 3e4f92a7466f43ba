package dev.saccade.runtime.internal.fleet;

import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.ota.Envelope;
import dev.saccade.ota.internal.Agent;
import dev.saccade.ota.internal.SignedCommand;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.tinylog.Logger;

/**
 * Obeys signed commands. Each must carry a random nonce from this run, which works once and soon
 * expires: so nothing can be replayed, with no need for a right clock or a disk with room.
 */
final class Commands {
  private static final Duration HANDED_OUT_FOR = Duration.ofMinutes(1);
  private static final Duration VALID_FOR = HANDED_OUT_FOR.multipliedBy(2);
  private static final int MAX_LOG_BYTES = 48_000;

  private final Agent agent;
  private final Firmware firmware;
  private final LongSupplier nanoClock;
  private String nonce = "";
  private long madeNanos;

  Commands(Agent agent, Firmware firmware, LongSupplier nanoClock) {
    this.agent = agent;
    this.firmware = firmware;
    this.nanoClock = nanoClock;
  }

  /** Asking again gives the same, so that a stranger's asking cannot void an operator's command. */
  String nonce() {
    if (!isYoungerThan(HANDED_OUT_FOR)) {
      nonce = UUID.randomUUID().toString();
      madeNanos = nanoClock.getAsLong();
    }
    return nonce;
  }

  /** Returns the lines of the answer, or throws an {@link InputException} with the reason. */
  List<String> obey(Envelope envelope) {
    SignedCommand command = SignedCommand.verified(envelope, agent.holdings().trustedKeys());
    if (!command.device().equals(agent.holdings().own().device().id())) {
      throw new InputException(
          "the command is meant for another device, " + Messages.quote(command.device()));
    }
    if (!isYoungerThan(VALID_FOR) || !command.nonce().equals(nonce)) {
      throw new InputException("the command is a replay, or has expired; give it afresh");
    }
    nonce = "";
    Logger.info("obeying the signed command {}", command.kind().label());
    return switch (command.kind()) {
      case LOGS -> {
        // Half, since JSON's escapes may double a line.
        int room = agent.inForce().settings().mqtt().maxPayloadBytes() / 2;
        yield RecentLog.lines(Math.min(room, MAX_LOG_BYTES));
      }
      case DOCTOR -> firmware.examine();
      case RESTART -> {
        if (agent.isOnTrial()) {
          throw new InputException(
              "a restart would fail the update on trial; wait for its verdict");
        }
        firmware.restart();
        yield List.of();
      }
    };
  }

  private boolean isYoungerThan(Duration age) {
    return !nonce.isEmpty() && nanoClock.getAsLong() - madeNanos < age.toNanos();
  }
}
