package dev.saccade.station.internal.site;

import dev.saccade.config.Secret;
import dev.saccade.station.internal.live.CameraPattern;
import dev.saccade.station.receive.RecordingRules;
import dev.saccade.station.view.ViewerOptions;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;

/** What a station does beside serving the viewer. */
public record StationOptions(
    ViewerOptions viewer, CameraPattern cameras, Optional<Storage> storage, Optional<Rtsp> rtsp) {

  /** Where and how to record. The rules' cap is one for all cameras. */
  public record Storage(Path folder, RecordingRules rules) {}

  /** Where to serve RTSP. Any address but loopback requires the password. */
  public record Rtsp(InetSocketAddress address, Optional<Secret> password) {}

  /** The viewer alone, for every camera. */
  public static StationOptions of(ViewerOptions viewer) {
    return new StationOptions(viewer, CameraPattern.ALL, Optional.empty(), Optional.empty());
  }
}
