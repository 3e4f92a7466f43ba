package dev.saccade.station;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.link.FrameInfo;
import dev.saccade.link.GyroSample;
import dev.saccade.link.VideoUnit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Video from x264 at 10 frames a second, with a key frame each second, that repeats for ever. */
public final class TestVideo {
  public static final int GOP = 10;
  public static final int GYRO_PER_FRAME = 4;
  public static final long FRAME_NANOS = 100_000_000;

  /** 2026-12-20T00:00:00Z. */
  public static final long WALL_MILLIS = 1_797_724_800_000L;

  private static final int LOOP = 3 * GOP;
  private static final long BOOT_NANOS = 86_400_123_456_789L;
  private static final Map<String, TestVideo> MADE = new ConcurrentHashMap<>();

  private record Coded(FrameInfo.Kind kind, int shownAt, ByteBuffer data) {}

  private final List<Coded> coded;

  private TestVideo(List<Coded> coded) {
    this.coded = coded;
  }

  public static TestVideo plain() {
    return of("96x64", "bframes=0");
  }

  public static TestVideo withBFrames() {
    return of("96x64", "bframes=3:b-adapt=0:b-pyramid=normal");
  }

  /** Of a size that needs cropping, and with B-frames. */
  public static TestVideo larger() {
    return of("102x70", "cqm=jvt:bframes=3:b-adapt=0");
  }

  public static TestVideo of(String size, String x264Options) {
    return MADE.computeIfAbsent(size + x264Options, _ -> encode(size, x264Options));
  }

  private static TestVideo encode(String size, String x264Options) {
    try {
      Path file = Files.createTempFile("saccade", ".264");
      try {
        String command =
            ("-f lavfi -i testsrc2=size=%s:rate=10 -frames:v %s -pix_fmt yuv420p -c:v libx264"
                    + " -x264-params keyint=%s:scenecut=0:aud=1:%s -f h264 %s")
                .formatted(size, LOOP, GOP, x264Options, file);
        Ffmpeg.run(command.split(" "));
        return new TestVideo(split(file));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Coded> split(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String json =
        Ffmpeg.probe(
            "-show_entries", "frame=pkt_pos,pkt_size,pict_type", "-of", "json", file.toString());
    Map<Integer, Coded> byPosition = new TreeMap<>();
    for (Object entry : (List<?>) JSON.std.mapFrom(json).get("frames")) {
      Map<?, ?> frame = (Map<?, ?>) entry;
      int at = Integer.parseInt((String) frame.get("pkt_pos"));
      int end = at + Integer.parseInt((String) frame.get("pkt_size"));
      var kind = FrameInfo.Kind.valueOf(((String) frame.get("pict_type")).replace("I", "KEY"));
      byPosition.put(
          at,
          new Coded(kind, byPosition.size(), ByteBuffer.wrap(Arrays.copyOfRange(bytes, at, end))));
    }
    return List.copyOf(byPosition.values());
  }

  /** The frames of stream 1, in decoding order, with no motion. */
  public List<VideoUnit> units(int from, int to) {
    return units(1, from, to, _ -> false);
  }

  public List<VideoUnit> units(int streamId, int from, int to, IntPredicate moving) {
    return IntStream.range(from, to).mapToObj(i -> unit(streamId, i, moving.test(i))).toList();
  }

  /** Frames come up to 8 ms late, as no fixed rate would place them. */
  public VideoUnit unit(int streamId, int sequence, boolean motion) {
    Coded frame = coded.get(sequence % LOOP);
    int shownAt = sequence / LOOP * LOOP + frame.shownAt();
    long sentAt = BOOT_NANOS + sequence * FRAME_NANOS;
    List<GyroSample> gyro =
        IntStream.range(0, GYRO_PER_FRAME)
            .mapToObj(i ->
                new GyroSample(sentAt - i * FRAME_NANOS / GYRO_PER_FRAME, sequence * 0.01, -0.5, i))
            .toList()
            .reversed();
    FrameInfo info =
        new FrameInfo(
            frame.kind(),
            BOOT_NANOS + shownAt * FRAME_NANOS + shownAt * 7 % 9 * 1_000_000L,
            WALL_MILLIS + shownAt * 100L,
            coded.stream().anyMatch(other -> other.kind() == FrameInfo.Kind.B),
            motion,
            gyro);
    return VideoUnit.of(streamId, sequence, info, frame.data().array(), frame.data().limit());
  }

  /** A frame as the encoder gave it, without the link's SEI. */
  public byte[] coded(int sequence) {
    return coded.get(sequence % LOOP).data().array().clone();
  }

  public static byte[] annexB(List<VideoUnit> units) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    units.forEach(unit -> stream.writeBytes(unit.data()));
    return stream.toByteArray();
  }

  /** FFmpeg finds these pictures in the MP4 and no others, with no error. */
  public static void assertPictures(List<VideoUnit> units, Path mp4) throws IOException {
    byte[] pictures =
        Ffmpeg.run(
            "-xerror",
            "-i",
            mp4.toString(),
            "-fps_mode",
            "passthrough",
            "-enc_time_base",
            "1:90000",
            "-f",
            "rawvideo",
            "-");
    assertArrayEquals(Ffmpeg.decode(annexB(units)), pictures, mp4.toString());
  }

  /** As {@link #assertPictures}; and each is shown at its capture time, for the right duration. */
  public static void assertRecorded(List<VideoUnit> units, Path mp4) throws IOException {
    assertPictures(units, mp4);
    Map<String, Object> probed =
        JSON.std.mapFrom(
            Ffmpeg.probe(
                "-show_entries", "packet=pts_time:format=duration", "-of", "json", mp4.toString()));
    double[] shown =
        ((List<?>) probed.get("packets"))
            .stream().mapToDouble(packet -> number(packet, "pts_time")).toArray();
    long origin = units.getFirst().info().captureNanos();
    double[] captured =
        units.stream().mapToDouble(unit -> (unit.info().captureNanos() - origin) / 1e9).toArray();
    assertArrayEquals(captured, Arrays.stream(shown).map(t -> t - shown[0]).toArray(), 2e-5);
    double last = Arrays.stream(captured).max().orElseThrow();
    assertEquals(last + 0.1, number(probed.get("format"), "duration"), 0.02, "the duration");
  }

  private static double number(Object fields, String name) {
    return Double.parseDouble((String) ((Map<?, ?>) fields).get(name));
  }

  /** The frames of several ranges, each given as its start and its end. */
  public List<VideoUnit> ranges(int... bounds) {
    List<VideoUnit> units = new ArrayList<>();
    for (int i = 0; i < bounds.length; i += 2) {
      units.addAll(units(bounds[i], bounds[i + 1]));
    }
    return units;
  }
}
