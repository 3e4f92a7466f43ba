package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bitrate | 0 | LINK | the link does not carry 2000 kbit/s, so the bitrate is lowered",
        "capped | 0 | LINK | the link does not carry 2000 kbit/s, so the bitrate is lowered",
        "qp | 0 | NONE | the video is back at its settings",
        "qp | 3 | LINK | the link is congested, so the frame rate is lowered"
      })
  void aThinLinkIsBlamedOnlyForWhatItChanges(
      String mode, int dropped, Limit.Cause cause, String note) {
    Counters counters = new Counters();
    Controls controls = new Controls(Settings.of("encoder.rate_control=" + mode), 0);
    Counters.Totals before = counters.totals();
    controls.linkKbps = 300;
    counters.dropped(Drop.LINK, dropped);

    assertEquals(new Limit(cause, note), Limit.between(before, counters.totals(), controls, true));
  }

  @ParameterizedTest
  @CsvSource({"balanced, a faster encoder.preset", "fast, a lower camera.fps"})
  void aSlowEncoderIsGivenAFixThatIsLeftToTry(String preset, String fix) {
    Counters counters = new Counters();
    Controls controls = new Controls(Settings.of("encoder.preset=" + preset), 0);
    Counters.Totals before = counters.totals();
    counters.dropped(Drop.ENCODER, 1);

    String note = Limit.between(before, counters.totals(), controls, true).note();

    assertTrue(note.contains("choose " + fix), note);
  }
}
