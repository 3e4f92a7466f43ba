package dev.saccade.runtime.supervision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class QuietLogTest {
  private final List<String> lines = new ArrayList<>();
  private long now;
  private final QuietLog log = new QuietLog(() -> now, lines::add);

  private void failEachSecondForADay(IntFunction<String> message) {
    for (int second = 0; second < 86_400; second++) {
      log.write("gyro", message.apply(second));
      now += Duration.ofSeconds(1).toNanos();
    }
  }

  @Test
  void aFaultThatRepeatsIsLoggedOnceInTenMinutesWithItsCount() {
    failEachSecondForADay(second -> "no answer");
    assertEquals(144, lines.size());
    assertEquals("gyro: no answer", lines.getFirst());
    assertEquals("gyro: no answer (599 lines left out)", lines.getLast());
  }

  @Test
  void aFaultWhoseWordsKeepChangingIsBoundedToo() {
    failEachSecondForADay(second -> "bad sample " + second);
    assertTrue(lines.size() <= 150, lines.size() + " lines");
  }

  @Test
  void oneSubjectDoesNotSilenceAnother() {
    failEachSecondForADay(second -> "bad sample " + second);
    log.write("camera", "unplugged");
    assertEquals("camera: unplugged", lines.getLast());
  }

  @Test
  void aDriversMessageStaysOneShortLine() {
    String line = QuietLog.describe(new IOException("a\r\nb\u001b[2J" + "x".repeat(10_000)));
    assertTrue(line.chars().noneMatch(Character::isISOControl) && line.length() < 500, line);
  }
}
