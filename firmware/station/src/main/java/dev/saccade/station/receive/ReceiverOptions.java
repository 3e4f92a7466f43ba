package dev.saccade.station.receive;

import dev.saccade.config.DeviceSettings;
import dev.saccade.config.MqttSettings;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * What to receive, where to, and for how long.
 *
 * @param output its ending gives the format; {@code -} is standard output
 * @param backlog whether an MP4 recording takes, and so deletes, what the camera has spooled
 * @param frames the number of live frames after which to stop
 * @param mpegTs whether a pipe gets MPEG-TS in place of Annex B
 */
public record ReceiverOptions(
    MqttSettings mqtt,
    String device,
    Path output,
    RecordingRules rules,
    boolean backlog,
    OptionalLong frames,
    boolean mpegTs) {

  public ReceiverOptions {
    DeviceSettings.requireValidId("--device", device);
  }

  /** With Annex B on a pipe. */
  public ReceiverOptions(
      MqttSettings mqtt,
      String device,
      Path output,
      RecordingRules rules,
      boolean backlog,
      OptionalLong frames) {
    this(mqtt, device, output, rules, backlog, frames, false);
  }

  /** Everything, into one file, until stopped. */
  public static ReceiverOptions of(MqttSettings mqtt, String device, Path output) {
    return new ReceiverOptions(
        mqtt, device, output, RecordingRules.ONE_FILE, true, OptionalLong.empty());
  }
}
