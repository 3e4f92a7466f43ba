package dev.saccade.benchmarks.latency;

import dev.saccade.config.Settings;
import dev.saccade.station.internal.live.CameraPattern;
import dev.saccade.station.internal.site.Station;
import dev.saccade.station.internal.site.StationOptions;
import dev.saccade.station.view.ViewerOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Times how long players take, from their launch, to decode a picture from a station's RTSP. */
final class RtspJoins {
  /** Each writes decoded pictures to its standard output. */
  enum Player {
    // By default it first studies about a second of the stream.
    FFMPEG(
        "FFmpeg",
        "ffmpeg -nostdin -v error -probesize 32 -threads 1 -rtsp_transport %s -i %s -frames:v 1 -f rawvideo -"),
    // By default it holds two seconds.
    GSTREAMER(
        "GStreamer",
        "gst-launch-1.0 -q rtspsrc latency=100 protocols=%s location=%s ! rtph264depay ! avdec_h264 max-threads=1 ! fdsink");

    final String title;
    private final String command;

    Player(String title, String command) {
      this.title = title;
      this.command = command;
    }
  }

  private RtspJoins() {}

  /** The delays in milliseconds, by player and transport. */
  static Map<String, List<Double>> measure(Settings camera, int joins, Duration pause)
      throws IOException, InterruptedException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    StationOptions options =
        new StationOptions(
            new ViewerOptions(camera.mqtt(), loopback, 0, Optional.empty()),
            new CameraPattern(List.of(camera.device().id())),
            Optional.empty(),
            Optional.of(
                new StationOptions.Rtsp(new InetSocketAddress(loopback, 0), Optional.empty())));
    Map<String, List<Double>> delays = new LinkedHashMap<>();
    try (Station station = Station.start(options)) {
      String url = station.rtspUrl().orElseThrow() + camera.device().id();
      for (int join = 0; join < joins; join++) {
        for (Player player : Player.values()) {
          for (String transport : List.of("tcp", "udp")) {
            Thread.sleep(pause);
            delays
                .computeIfAbsent(
                    player.title + " over " + transport.toUpperCase(Locale.ROOT),
                    _ -> new ArrayList<>())
                .add(launchToPicture(player.command.formatted(transport, url)));
          }
        }
      }
    }
    return delays;
  }

  private static double launchToPicture(String command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process player =
        new ProcessBuilder(command.split(" "))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      if (player.getInputStream().read() < 0) {
        throw new IOException("no picture came from: " + command);
      }
      return (System.nanoTime() - start) / 1e6;
    } finally {
      player.destroyForcibly().waitFor();
    }
  }
}
