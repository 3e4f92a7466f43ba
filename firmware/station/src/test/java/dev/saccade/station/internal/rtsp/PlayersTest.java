package dev.saccade.station.internal.rtsp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Secret;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Preset;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.TestVideo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Saccade's own encoder, through the server with a password, to FFmpeg and GStreamer. */
class PlayersTest {
  private static final int WIDTH = 160;
  private static final int HEIGHT = 96;
  private static final int FRAME_BYTES = WIDTH * HEIGHT * 3 / 2;
  private static final int FRAMES = 48;
  private static final long FRAME_NANOS = 20_000_000;
  private static final Pattern GSTREAMER_TIME = Pattern.compile("chain .* pts: 0:(\\d+):([\\d.]+)");

  @TempDir Path folder;
  final FakeSource source = new FakeSource();
  final List<Process> players = new ArrayList<>();

  @AfterEach
  void stopPlayers() {
    players.forEach(Process::destroyForcibly);
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void bothDecodeEveryFrameOverBothTransportsWithRisingTimes(Preset preset) throws Exception {
    // What follows the frames that count pushes those out of the players.
    List<VideoUnit> units = film(preset, 2 * FRAMES);
    assertEquals(
        preset == Preset.QUALITY,
        units.stream().anyMatch(unit -> unit.info().kind() == FrameInfo.Kind.B));
    byte[] pictures = Arrays.copyOf(Ffmpeg.decode(TestVideo.annexB(units)), FRAMES * FRAME_BYTES);
    source.greeting = List.of();
    try (RtspServer server = source.serve(Optional.of(new Secret("sesame")), FakeSource.PATIENT)) {
      String url = "rtsp://nvr:sesame@127.0.0.1:" + server.port() + "/" + FakeSource.ID;
      for (String transport : List.of("tcp", "udp")) {
        ffmpeg(url, transport);
        gstreamer(url, transport);
      }
      Await.until("all four play", () -> server.clients() == players.size());
      for (VideoUnit unit : units) {
        source.send(List.of(unit));
        LockSupport.parkNanos(FRAME_NANOS);
      }
      for (Process player : players) {
        assertTrue(player.waitFor(60, TimeUnit.SECONDS), () -> player.info().toString());
      }
    }
    double[] captured =
        units.stream()
            .mapToDouble(unit -> unit.info().captureNanos() / 1e9)
            .sorted()
            .limit(FRAMES)
            .toArray();
    for (String transport : List.of("tcp", "udp")) {
      assertEquals("", Files.readString(folder.resolve("ffmpeg-" + transport + ".log")));
      for (String player : List.of("ffmpeg-", "gstreamer-")) {
        byte[] decoded = Files.readAllBytes(folder.resolve(player + transport + ".yuv"));
        assertArrayEquals(pictures, Arrays.copyOf(decoded, pictures.length), player + transport);
      }
      double[] shown = ffmpegTimes(transport);
      assertRising(shown);
      // FFmpeg makes up a time for the first frame, which its parser gives none.
      IntStream.range(2, FRAMES)
          .forEach(n -> assertEquals(captured[n] - captured[1], shown[n] - shown[1], 1e-4));
      assertRising(gstreamerTimes(transport));
    }
  }

  private static void assertRising(double[] times) {
    assertTrue(times.length >= FRAMES, Arrays.toString(times));
    IntStream.range(1, FRAMES)
        .forEach(n -> assertTrue(times[n] > times[n - 1], Arrays.toString(times)));
  }

  // Without -copyts it moves the second frame to time zero, which the first has too.
  private void ffmpeg(String url, String transport) throws IOException {
    String output = " -frames:v " + FRAMES + " -fps_mode passthrough -enc_time_base 1:90000";
    start(
        "ffmpeg-" + transport,
        "ffmpeg -nostdin -v error -xerror -copyts -threads 1 -rtsp_transport "
            + transport
            + " -i "
            + url
            + output
            + " -f rawvideo NAME.yuv"
            + output
            + " -f framecrc NAME.times");
  }

  private double[] ffmpegTimes(String transport) throws IOException {
    return Files.readAllLines(folder.resolve("ffmpeg-" + transport + ".times")).stream()
        .filter(line -> !line.startsWith("#"))
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[2]) / 90_000)
        .toArray();
  }

  // Its times then are the stream's own, not stretched to fit a busy machine's arrivals.
  private void gstreamer(String url, String transport) throws IOException {
    start(
        "gstreamer-" + transport,
        "gst-launch-1.0 -v rtspsrc buffer-mode=none latency=200 timeout=0 protocols="
            + transport
            + " location="
            + url
            + " ! rtph264depay ! avdec_h264 max-threads=1 ! identity silent=false eos-after="
            + (FRAMES + 1)
            + " ! filesink buffer-mode=unbuffered location=NAME.yuv");
  }

  private double[] gstreamerTimes(String transport) throws IOException {
    return GSTREAMER_TIME
        .matcher(Files.readString(folder.resolve("gstreamer-" + transport + ".log")))
        .results()
        .mapToDouble(
            time -> Integer.parseInt(time.group(1)) * 60 + Double.parseDouble(time.group(2)))
        .toArray();
  }

  private void start(String name, String command) throws IOException {
    players.add(
        new ProcessBuilder(command.replace("NAME", name).split(" "))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start());
  }

  /** A drifting texture, at times that no fixed rate would give. */
  private static List<VideoUnit> film(Preset preset, int frames) {
    EncoderConfig config =
        EncoderConfig.builder(WIDTH, HEIGHT)
            .preset(preset)
            .kernels(KernelChoice.SCALAR)
            .qp(24)
            .keyint(20)
            .build();
    List<VideoUnit> units = new ArrayList<>();
    Consumer<EncodedFrame> sink =
        frame -> {
          FrameInfo.Kind kind = FrameInfo.Kind.valueOf(frame.type().name().replace("IDR", "KEY"));
          FrameInfo info =
              new FrameInfo(
                  kind,
                  frame.timestamp(),
                  TestVideo.WALL_MILLIS + frame.timestamp() / 1_000_000,
                  config.reordersFrames(),
                  false,
                  List.of());
          units.add(VideoUnit.of(1, units.size(), info, frame.data(), frame.length()));
        };
    try (Encoder encoder = Encoder.open(config, sink)) {
      for (int n = 0; n < frames; n++) {
        byte[] pixels = new byte[FRAME_BYTES];
        for (int at = 0; at < pixels.length; at++) {
          pixels[at] = (byte) (60 + ((at % WIDTH + n) / 4 * 37 + at / WIDTH / 4 * 59) % 100);
        }
        encoder.encode(
            Picture.ofI420(pixels, WIDTH, HEIGHT), n * FRAME_NANOS + n * 7 % 5 * 1_000_000L);
      }
    }
    return units;
  }
}
