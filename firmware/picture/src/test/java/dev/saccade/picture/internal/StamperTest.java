package dev.saccade.picture.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.picture.internal.text.DateAndTime;
import dev.saccade.picture.internal.text.ElapsedTime;
import dev.saccade.picture.internal.text.Stamper;
import dev.saccade.picture.internal.text.TimeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StamperTest {
  private static final long SECOND = 1_000_000_000;
  private static final VideoFormat SMALL = VideoFormat.of(160, 96, 30);
  private static final byte WHITE = (byte) 235;

  @TempDir Path folder;

  @Test
  void everyLetterLooksLikeNoOther() {
    String letters =
        IntStream.range(' ', 127)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            + "°ßæøéèêëñåçčÉÄÖÜí□";
    Set<String> looks = new HashSet<>();
    letters
        .chars()
        .forEach(letter ->
            assertTrue(
                looks.add(Arrays.toString(drawn(SMALL, "<" + (char) letter + ">"))),
                Character.toString(letter)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"門", "📷", "\n", "\u001b", "ệ"})
  void whatTheFontLacksIsOneBox(String lacking) {
    assertArrayEquals(drawn(SMALL, "a□b"), drawn(SMALL, "a" + lacking + "b"));
  }

  @Test
  void fieldsAreFilledAndTheRestStaysText() {
    assertArrayEquals(drawn(SMALL, "gate-1 00:00:00"), drawn(SMALL, "{ID} {time}"));
    assertEquals(
        "$1 \\ %s { a", Settings.of("picture.text={id} { a").picture().textFor("$1 \\ %s", ""));
  }

  @Test
  void theTimeMovesOnWithTheFrames() {
    Step step =
        Stamper.of(SMALL, Settings.of("picture.text={time}"), new ElapsedTime()).orElseThrow();
    Frame frame = new Frame(SMALL);
    frame.stamp(5 * SECOND, 0);
    step.apply(frame);
    frame.stamp(3666 * SECOND, 0);

    assertArrayEquals(drawn(SMALL, "01:01:01"), step.apply(frame).data());
  }

  @ParameterizedTest
  @CsvSource({"320, 240, 1", "1280, 720, 3", "1080, 1920, 4", "3840, 2160, 9"})
  void lettersGrowWithThePicture(int width, int height, int dot) {
    assertEquals(
        whiteIn(drawn(SMALL, "gate")) * dot * dot,
        whiteIn(drawn(VideoFormat.of(width, height, 30), "gate")));
  }

  @Test
  void aLongTextWrapsAndLosesNoLetter() {
    assertEquals(200 * whiteIn(drawn(SMALL, "W")), whiteIn(drawn(SMALL, "W".repeat(200))));
  }

  @Test
  void anyTextStaysInsideAnyPicture() {
    Random random = new Random(13);
    for (int round = 0; round < 200; round++) {
      VideoFormat format =
          VideoFormat.of(2 + 2 * random.nextInt(40), 2 + 2 * random.nextInt(20), 30);
      byte[] data = drawn(format, "M".repeat(1 + random.nextInt(200)));

      assertFalse(
          IntStream.range(format.width() * format.height(), data.length)
              .anyMatch(i -> data[i] != 0 && data[i] != -128));
      assertEquals(16, data[0]);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2026-07-01T10:00:02Z, europe/oslo, 2026-07-01 12:00:00",
    "2026-01-01T00:00:01Z, UTC, 2025-12-31 23:59:59",
    "2026-01-01T00:00:02Z, -03:30, 2025-12-31 20:30:00",
    "1970-01-01T00:05:00Z, UTC, clock not set"
  })
  void aLiveFrameShowsWhenItWasTaken(Instant now, String zone, String expected) {
    assertEquals(expected, twoSecondsBefore(now, zone, folder.resolve("absent")));
  }

  @Test
  void aClockThatTheTimeServiceHasNotSetSaysSo() throws IOException {
    Instant now = Instant.parse("2026-07-01T10:00:02Z");
    assertEquals("2026-07-01 10:00:00 (clock not synced)", twoSecondsBefore(now, "UTC", folder));

    Files.createFile(folder.resolve("synchronized"));
    assertEquals("2026-07-01 10:00:00", twoSecondsBefore(now, "UTC", folder));
  }

  private static String twoSecondsBefore(Instant now, String zone, Path service) {
    TimeText time =
        new DateAndTime(
            Settings.of("picture.time_zone=" + zone).picture(),
            () -> 9 * SECOND,
            now::toEpochMilli,
            service);
    return time.describe(time.secondOf(7 * SECOND));
  }

  private static long whiteIn(byte[] data) {
    return IntStream.range(0, data.length).filter(i -> data[i] == WHITE).count();
  }

  private static byte[] drawn(VideoFormat format, String text) {
    Settings settings = Settings.of("device.id=gate-1", "picture.text=" + text);
    return Stamper.of(format, settings, new ElapsedTime())
        .orElseThrow()
        .apply(new Frame(format))
        .data();
  }
}
