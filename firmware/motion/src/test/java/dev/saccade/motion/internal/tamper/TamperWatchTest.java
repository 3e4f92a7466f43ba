package dev.saccade.motion.internal.tamper;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.config.Settings;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.sim.Simulator;
import dev.saccade.motion.internal.tamper.Tamper.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulator's gyro, with a large bias, and a made-up blow or turn on top. */
class TamperWatchTest {
  private static double knock(double t) {
    return t < 5 ? 0 : 1.5 * Math.exp(-8 * (t - 5)) * Math.cos(90 * (t - 5));
  }

  private static List<Tamper> watch(
      boolean fixed, int seconds, DoubleUnaryOperator pan, String... sim) {
    List<Tamper> events = new ArrayList<>();
    TamperWatch watch = new TamperWatch(fixed, events::add);
    Settings settings =
        Settings.of("sim.gyro_rate_hz=200", "sim.gyro_bias=[0.05,-0.08,0.02]").with(sim);
    new Simulator(VideoFormat.of(16, 16, 30), settings.sim())
        .openTrack()
        .orElseThrow()
        .read(
            0,
            seconds * 1_000_000_000L,
            (time, x, y, z, flags) ->
                watch.sample(
                    time,
                    x,
                    y + (int) (Gyro.UNITS_PER_RADIAN * pan.applyAsDouble(time * 1e-9)),
                    z,
                    flags));
    return events;
  }

  private static DoubleUnaryOperator turn(double start, double seconds, double degrees) {
    return t -> t >= start && t < start + seconds ? Math.toRadians(degrees) / seconds : 0;
  }

  @ParameterizedTest
  @ValueSource(strings = {"still", "handheld", "vibration", "pan"})
  void swayIsNoTampering(String profile) {
    for (int seed = 1; seed <= 12; seed++) {
      String[] sim = {
        "sim.profile=" + profile, "sim.seed=" + seed, "sim.strength=" + (0.5 + seed / 8.0)
      };
      assertEquals(List.of(), watch(true, 40, t -> 0, sim), "seed " + seed);
    }
  }

  @Test
  void aGustAndAnEngineThatStartsAreNone() {
    assertEquals(
        List.of(),
        watch(
            true,
            20,
            t -> t < 5 ? 0 : 0.3 * Math.exp(-0.4 * (t - 5)) * Math.sin(6 * (t - 5)),
            "sim.profile=still"));
    assertEquals(
        List.of(), watch(true, 20, t -> t < 5 ? 0 : 0.6 * Math.cos(120 * t), "sim.profile=still"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"still", "handheld"})
  void aKnockIsOneEvent(String profile) {
    assertEquals(
        List.of(new Tamper(Kind.KNOCKED, 0)),
        watch(true, 15, TamperWatchTest::knock, "sim.profile=" + profile));
  }

  @ParameterizedTest
  @CsvSource({
    "still, 2, 1, 30, 1",
    "still, 3, 0.3, -8, 1",
    "still, 12, 6, 90, 2",
    "vibration, 12, 1, 25, 4",
    "handheld, 15, 1.5, 40, 5"
  })
  void aTurnIsOneEventWithItsDegrees(
      String profile, double start, double seconds, double degrees, double tolerance) {
    List<Tamper> events = watch(true, 35, turn(start, seconds, degrees), "sim.profile=" + profile);

    assertEquals(List.of(Kind.TURNED), events.stream().map(Tamper::kind).toList());
    assertEquals(Math.abs(degrees), events.getFirst().degrees(), tolerance);
  }

  @Test
  void aCameraThatIsMeantToMoveReportsNeither() {
    assertEquals(
        List.of(),
        watch(false, 20, t -> knock(t) + turn(10, 1, 30).applyAsDouble(t), "sim.profile=still"));
  }
}
