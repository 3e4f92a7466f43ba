package dev.saccade.config;

import java.util.List;

/** The {@code [camera]} table. */
public record CameraSettings(
    @Key(
            or = "sim",
            remoteValues = {"sim", "rpicam"},
            pathAfter = "replay:",
            doc =
                "Where frames come from: `sim`, `rpicam`, `v4l2:DEVICE` or `replay:PATH`. An update can choose only the first two.")
        String source,
    @Key(
            or = "1280",
            min = 16,
            max = 8192,
            doc = "The picture's width, even. A replay keeps its own size.")
        int width,
    @Key(or = "720", min = 16, max = 8192, doc = "The picture's height, even.") int height,
    @Key(or = "30", min = 1, max = 240, doc = "Frames a second.") int fps,
    @Key(or = "false", doc = "Starts a replay again at its end, where `run` would stop.")
        boolean loop,
    @Key(or = "true", doc = "Replays and simulates in real time, not as fast as frames are taken.")
        boolean paced,
    @Key(
            local = true,
            doc =
                "Faults of a replay or the simulator, such as `camera_stall 3 1.5` or `gyro_late 0 600 25`. The test rig sets them.")
        List<String> faults,
    @Key(
            or = "5000",
            min = 100,
            max = 600_000,
            doc = "A camera that is silent for this long is reopened.")
        int timeoutMs,
    @Key(or = "rpicam-vid", local = true, doc = "The program that drives a Pi camera module.")
        String rpicamProgram,
    @Key(local = true, doc = "More arguments for that program.") List<String> rpicamArgs) {

  private static final int MAX_PIXELS = 4096 * 4096;

  public CameraSettings {
    if (!source.matches("(?s)sim|rpicam|(v4l2|replay):.+")) {
      throw new InputException(
          "camera.source must be sim, rpicam, v4l2:DEVICE or replay:PATH, not "
              + Messages.quote(source));
    }
    if (width % 2 != 0) {
      throw new InputException("camera.width must be even, not " + width);
    }
    if (height % 2 != 0) {
      throw new InputException("camera.height must be even, not " + height);
    }
    if (width * height > MAX_PIXELS) {
      throw new InputException(
          "camera.width by camera.height is past the limit of 4096x4096 in area; choose a smaller size");
    }
  }
}
