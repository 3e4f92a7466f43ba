package dev.saccade.link.internal.device;

import dev.saccade.config.AtomicFile;
import dev.saccade.config.Disk;
import dev.saccade.config.Messages;
import dev.saccade.internal.Json;
import dev.saccade.internal.RateLimit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tinylog.Logger;

/**
 * The retained topics that a device has announced and may have to withdraw, kept in a file for the
 * next run: {@code {"format": 1, "topics": [...]}}. A file that fails costs only that withdrawal.
 */
public final class AnnouncedTopics {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_TOPICS = 1024;
  private static final Pattern TOPIC = Pattern.compile("[\\w%./-]{1,2000}");

  private final Path file;
  private final RateLimit warnings = RateLimit.forLog();
  private Set<String> stored;

  /** The file has the device's name in its own, so a cloned card withdraws nothing of another's. */
  public AnnouncedTopics(Path stateDir, String deviceId) {
    file = stateDir.resolve("announced-" + deviceId + ".json");
    stored = read(file);
  }

  private static Set<String> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Map<String, Object> fields = Json.read(in.readNBytes(MAX_BYTES), MAX_BYTES);
      if (Objects.equals(fields.get("format"), VERSION)
          && fields.get("topics") instanceof List<?> topics) {
        return topics.stream()
            .map(String::valueOf)
            .filter(TOPIC.asMatchPredicate())
            .limit(MAX_TOPICS)
            .collect(Collectors.toUnmodifiableSet());
      }
    } catch (IOException _) {
      // Most often there is none, since nothing was announced.
    }
    return Set.of();
  }

  public Set<String> topics() {
    return stored;
  }

  /** Writes only a change. */
  public void store(Set<String> topics) {
    if (topics.equals(stored)) {
      return;
    }
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      byte[] json = Json.write(Map.of("format", VERSION, "topics", new TreeSet<>(topics)));
      AtomicFile.writePrivate(file, json, Disk.REAL);
      stored = Set.copyOf(topics);
    } catch (IOException e) {
      if (warnings.allow()) {
        Logger.warn(
            "cannot write {}: {}; a zone that is removed later will stay in Home Assistant",
            Messages.oneLine(file.toString()),
            Messages.reason(e));
      }
    }
  }
}
