package dev.saccade.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.internal.RateLimit;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.tinylog.Logger;

/** Lets through the commands that are fresh, well formed and within their rate. */
final class CommandGate {
  private final RateLimit keyFrames;
  private final RateLimit snapshots;
  private final RateLimit warnings = RateLimit.forLog();

  CommandGate(LongSupplier clock) {
    keyFrames = new RateLimit(3, Duration.ofSeconds(1), clock);
    snapshots = new RateLimit(3, Duration.ofSeconds(2), clock);
  }

  Optional<Command> admit(Message message) {
    // A retained command would run again at every reconnection; an empty one is its removal.
    if (message.retained() || message.payload().length == 0) {
      return Optional.empty();
    }
    Optional<Command> command = Command.parse(message.payload());
    if (command.isEmpty() && warnings.allow()) {
      Logger.warn(
          "ignored a command that is not {} or {}, in at most {} bytes",
          new String(Command.KEY_FRAME.payload(), UTF_8),
          new String(Command.SNAPSHOT.payload(), UTF_8),
          Command.MAX_BYTES);
    }
    return command.filter(this::allow);
  }

  boolean allow(Command command) {
    return (command == Command.KEY_FRAME ? keyFrames : snapshots).allow();
  }
}
