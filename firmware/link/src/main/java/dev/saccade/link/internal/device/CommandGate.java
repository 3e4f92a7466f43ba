package dev.saccade.link.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.saccade.internal.Json;
import dev.saccade.internal.RateLimit;
import dev.saccade.link.Command;
import dev.saccade.link.Message;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.tinylog.Logger;

/** Lets through the commands that are fresh, well formed and within their rate. */
public final class CommandGate {
  static final int MAX_BYTES = 1024;

  private final RateLimit keyFrames;
  private final RateLimit snapshots;
  private final RateLimit warnings = RateLimit.forLog();

  public CommandGate(LongSupplier clock) {
    keyFrames = new RateLimit(3, Duration.ofSeconds(1), clock);
    snapshots = new RateLimit(3, Duration.ofSeconds(2), clock);
  }

  public Optional<Command> admit(Message message) {
    // A retained command would run again at every reconnection; an empty one is its removal.
    if (message.retained() || message.payload().length == 0) {
      return Optional.empty();
    }
    Optional<Command> command = parse(message.payload());
    if (command.isEmpty() && warnings.allow()) {
      Logger.warn(
          "ignored a command that is not {} or {}, in at most {} bytes",
          new String(Command.KEY_FRAME.payload(), UTF_8),
          new String(Command.SNAPSHOT.payload(), UTF_8),
          MAX_BYTES);
    }
    return command.filter(this::allow);
  }

  public boolean allow(Command command) {
    return (command == Command.KEY_FRAME ? keyFrames : snapshots).allow();
  }

  /** Letter case, dashes and underscores in the name do not matter, nor do other fields. */
  static Optional<Command> parse(byte[] payload) {
    if (!(Json.read(payload, MAX_BYTES).get("command") instanceof String name)) {
      return Optional.empty();
    }
    return Arrays.stream(Command.values())
        .filter(command -> letters(command.name()).equalsIgnoreCase(letters(name)))
        .findFirst();
  }

  private static String letters(String name) {
    return name.replaceAll("[-_ ]", "");
  }
}
