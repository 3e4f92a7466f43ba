package dev.saccade.benchmarks.station;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.link.Connection;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.VideoReceiver;
import dev.saccade.link.VideoUnit;
import dev.saccade.station.internal.Nal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Some seconds of the firmware's own video at 1 Mbit/s, to be sent again and again. */
final class Footage {
  static final int FPS = 30;

  private static final int KEYINT = 60;
  private static final int SETTLING_FRAMES = 2 * KEYINT;
  private static final int FRAMES = 4 * KEYINT;
  private static final int SEI = 6;

  private final List<FrameInfo> infos;
  private final List<byte[]> coded;

  private Footage(List<VideoUnit> units) {
    infos = units.stream().map(VideoUnit::info).toList();
    coded = units.stream().map(unit -> withoutSei(unit.data())).toList();
  }

  static Footage film(Path saccade, String brokerUrl, Path folder) throws IOException {
    List<VideoUnit> units = new CopyOnWriteArrayList<>();
    ProcessBuilder run = new ProcessBuilder(saccade.toString(), "run");
    for (String setting :
        List.of(
            "mqtt.url=" + brokerUrl,
            "device.id=model",
            "device.state_dir=" + folder.resolve("state"),
            "camera.paced=false",
            "camera.width=640",
            "camera.height=360",
            "camera.fps=" + FPS,
            "encoder.preset=fast",
            "encoder.keyint=" + KEYINT,
            "encoder.bitrate_kbps=1000")) {
      run.command().add("--set=" + setting);
    }
    try (Connection link = Connection.open(Settings.of("mqtt.url=" + brokerUrl).mqtt(), "film");
        VideoReceiver _ = VideoReceiver.open(link, "model", units::add)) {
      Process camera = run.inheritIO().start();
      try {
        int wanted = SETTLING_FRAMES + KEYINT + FRAMES;
        Await.until(
            "the footage is coded",
            Duration.ofMinutes(10),
            () -> units.size() >= wanted || !camera.isAlive());
      } finally {
        camera.destroy();
        camera.onExit().join();
      }
    }
    List<VideoUnit> loop =
        units.stream()
            .skip(SETTLING_FRAMES)
            .dropWhile(unit -> !unit.info().isKey())
            .limit(FRAMES)
            .toList();
    if (loop.size() < FRAMES) {
      throw new IOException("the camera ended before it had coded the footage");
    }
    return new Footage(loop);
  }

  private static byte[] withoutSei(byte[] annexB) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (ByteBuffer nal : Nal.split(annexB)) {
      if (Nal.type(nal) != SEI) {
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES + nal.limit()).putInt(1).put(nal).array());
      }
    }
    return out.toByteArray();
  }

  /** A frame of a stream that started at this wall time. */
  VideoUnit unit(int streamId, long sequence, long startMillis) {
    int at = (int) (sequence % FRAMES);
    long nanos = sequence * 1_000_000_000L / FPS;
    FrameInfo filmed = infos.get(at);
    FrameInfo info =
        new FrameInfo(
            filmed.kind(),
            nanos,
            startMillis + nanos / 1_000_000,
            false,
            filmed.motion(),
            List.of());
    return VideoUnit.of(streamId, sequence, info, coded.get(at), coded.get(at).length);
  }
}
