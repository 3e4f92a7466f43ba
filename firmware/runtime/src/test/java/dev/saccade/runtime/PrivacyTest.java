package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.encoder.EncodedFrame;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.internal.Turn;
import dev.saccade.link.GyroSample;
import dev.saccade.picture.internal.Plane;
import dev.saccade.picture.internal.turn.Turner;
import dev.saccade.runtime.internal.Fields;
import dev.saccade.runtime.internal.path.Feed;
import dev.saccade.runtime.internal.path.Notices;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What lies under a mask changes nothing that leaves the device, and the text raises no alarm. */
class PrivacyTest {
  private static final VideoFormat CODED = VideoFormat.of(200, 120, 10);
  private static final int FRAMES = 30;

  /** From column 101 to 190 and from row 7 to 52: no edge is whole, or even. */
  private static final String MASK = "picture.masks=[[0.507, 0.06, 0.446, 0.38]]";

  /** All that a stream gives out. */
  private static final class Output implements VideoLink, Notices {
    final List<Integer> video = new ArrayList<>();
    final List<Integer> snapshots = new ArrayList<>();
    final List<String> events = new ArrayList<>();

    @Override
    public boolean admit() {
      return true;
    }

    @Override
    public boolean isClear() {
      return true;
    }

    @Override
    public void send(EncodedFrame frame, boolean reordered, List<GyroSample> gyro) {
      video.add(Arrays.hashCode(Arrays.copyOf(frame.data(), frame.length())));
    }

    @Override
    public void event(String type, Fields details) {
      events.add(type + new String(details.toBytes(), StandardCharsets.UTF_8));
    }

    @Override
    public void warn(String line) {
      events.add(line);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false, off", "90, false, auto", "180, false, off", "270, true, off"})
  void inputsThatDifferOnlyUnderAMaskGiveTheSame(int rotation, boolean mirror, String denoise)
      throws Exception {
    Settings settings =
        settings(
            MASK,
            "picture.rotation=" + rotation,
            "picture.mirror=" + mirror,
            "picture.denoise=" + denoise,
            "picture.text={id} {time}");

    Output plain = film(settings, true, false);
    Output secret = film(settings, true, true);

    assertEquals(FRAMES, plain.video.size());
    assertEquals(FRAMES / 10, plain.snapshots.size());
    assertTrue(
        plain.events.stream().anyMatch(event -> event.contains("\"ON\"")), "the walker is seen");
    assertEquals(plain.video, secret.video);
    assertEquals(plain.snapshots, secret.snapshots);
    assertEquals(plain.events, secret.events);
  }

  @Test
  void withoutTheMaskTheyDiffer() throws Exception {
    Output plain = film(settings(), true, false);
    Output secret = film(settings(), true, true);

    assertNotEquals(plain.video, secret.video);
    assertNotEquals(plain.snapshots, secret.snapshots);
    assertNotEquals(plain.events, secret.events);
  }

  @Test
  void aPictureFullOfClocksRaisesNoAlarm() throws Exception {
    Settings settings =
        settings(
            "picture.text=" + "{time}".repeat(30),
            "detection.on_after_ms=0",
            "detection.min_size_percent=0");

    Output output = film(settings, false, false);

    assertEquals(List.of(), output.events);
    assertFalse(output.snapshots.get(0).equals(output.snapshots.get(1)), "the clocks run");
  }

  private static Settings settings(String... more) {
    return Settings.of(
            "camera.paced=false",
            "encoder.kernels=scalar",
            "encoder.threads=1",
            "encoder.preset=fast")
        .with(more);
  }

  private static Output film(Settings settings, boolean walker, boolean secret) throws Exception {
    Turn back = Turn.NONE.after(Turn.of(settings.picture()));
    Feed feed = new Feed(Turner.formatAfter(CODED, back), Turn.NONE, OptionalDouble.empty());
    Output output = new Output();
    Snapshots snapshots = new Snapshots();
    var takers =
        new VideoStream.Takers(output, snapshots, output, new MotionReport(), new Counters());
    try (var stream = new VideoStream(feed, new Hardware(), new Controls(settings, 0), takers)) {
      for (int i = 0; i < FRAMES; i++) {
        Frame upright = scene(i, walker, secret);
        if (i % 10 == 9) {
          snapshots.request();
        }
        stream.encode(Turner.of(CODED, back).map(step -> step.apply(upright)).orElse(upright));
        if (i % 10 == 9) {
          snapshots.doWork(100_000, jpeg -> output.snapshots.add(Arrays.hashCode(jpeg)));
        }
      }
    }
    return output;
  }

  /** A wall with a walker below the mask, and under the mask flicker and a second walker. */
  private static Frame scene(int index, boolean walker, boolean secret) {
    Frame frame = new Frame(CODED);
    frame.stamp(CODED.nanosAt(index), 0);
    Arrays.fill(frame.data(), (byte) 128);
    paint(frame, 0, 0, CODED.width(), CODED.height(), 1, 100);
    if (walker && index >= 8) {
      paint(frame, 5 * index - 30, 66, 24, 44, 2, 10);
    }
    if (secret) {
      paint(frame, 101, 7, 90, 46, 1, 100 + index % 2);
      for (Plane chroma : Plane.of(CODED).subList(1, 3)) {
        for (int y = 3; y < 27; y++) {
          Arrays.fill(frame.data(), chroma.at(50, y), chroma.at(96, y), (byte) (120 + index % 3));
        }
      }
      if (index >= 8) {
        paint(frame, 101 + 3 * (index - 8), 7, 24, 46, 3, 10);
      }
    }
    return frame;
  }

  private static void paint(
      Frame frame, int left, int top, int width, int height, int seed, int darkest) {
    int[] tiles = new Random(seed).ints(64 * 64, darkest, darkest + 40).toArray();
    for (int i = 0; i < width * height; i++) {
      int x = i % width;
      int y = i / width;
      frame.data()[(top + y) * CODED.width() + left + x] = (byte) tiles[y / 4 * 64 + x / 4];
    }
  }
}
