package dev.saccade.runtime.doctor;

import static dev.saccade.runtime.doctor.Finding.Status.FAULT;
import static dev.saccade.runtime.doctor.Finding.Status.NOTE;
import static dev.saccade.runtime.doctor.Finding.Status.OK;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.Settings;
import dev.saccade.fixtures.Mosquitto;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Health;
import dev.saccade.hal.Sensors;
import dev.saccade.hal.VideoFormat;
import dev.saccade.runtime.doctor.Finding.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class DoctorTest {
  @TempDir Path folder;

  @Test
  void aSimulatedDeviceWithABrokerHasNoFault() throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      List<Finding> findings = examine("mqtt.url=" + broker.url(), "camera.paced=false");
      assertFinds(findings, NOTE, "sim gives 64x48 at 30.0 frames a second, but is no real camera");
      assertFinds(findings, OK, "samples a second");
      assertFinds(findings, OK, broker.url());
      assertTrue(
          findings.stream().noneMatch(finding -> finding.status() == FAULT), findings.toString());
    }
  }

  @Test
  void oneFaultDoesNotHideTheNext() throws Exception {
    try (Mosquitto broker = Mosquitto.builder().user("camera", "right").start()) {
      List<Finding> findings =
          examine(
              "camera.source=v4l2:" + folder.resolve("video0"),
              "gyro.enabled=false",
              "device.state_dir=" + Files.createFile(folder.resolve("file")).resolve("state"),
              "mqtt.url=" + broker.url(),
              "mqtt.username=camera",
              "mqtt.password=hunter2");
      assertFinds(findings, NOTE, "set device.state_dir");
      assertFinds(findings, FAULT, "video0 does not exist: plug it in");
      assertFinds(findings, NOTE, "set gyro.enabled to true");
      assertFinds(findings, NOTE, "set encoder.kernels to auto");
      assertFinds(findings, FAULT, "password");
      assertTrue(findings.stream().noneMatch(finding -> finding.line().contains("hunter2")));
    }
  }

  @Test
  void aBrokerThatIsDownAndAMissingCaFileAreFaults() throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      broker.stop();
      Settings settings = Settings.of("mqtt.url=" + broker.url());
      assertEquals(FAULT, Doctor.broker(settings, Duration.ofMillis(200)).status());
      Settings tls =
          settings.with(
              "mqtt.url=ssl://127.0.0.1:" + broker.port(),
              "mqtt.ca_file=" + folder.resolve("ca.pem"));
      assertFinds(List.of(Doctor.broker(tls, Duration.ofMillis(200))), FAULT, "ca.pem");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "50,false,false,3000,OK,'Raspberry Pi 5'",
    "50,true,true,3000,FAULT,stronger supply",
    "84,true,false,3000,FAULT,fit a cooler",
    "77,false,false,3000,NOTE,fit a cooler",
    "50,false,false,90,NOTE,stop other programs"
  })
  void theBoardsVitalSignsAreJudged(
      double celsius,
      boolean throttled,
      boolean weak,
      long megabytes,
      Status status,
      String words) {
    Health.Reading health = new Health.Reading(celsius, throttled, weak, megabytes << 20);
    List<Finding> findings = BoardCheck.vitals(Optional.of("Raspberry Pi 5"), health);
    assertFinds(List.of(findings.getLast()), status, words);
  }

  @Test
  void aBrokerThatRetainsNothingIsAFault() throws Exception {
    try (Mosquitto broker = Mosquitto.builder().line("retain_available false").start()) {
      Finding finding =
          Doctor.broker(Settings.of("mqtt.url=" + broker.url()), Duration.ofMinutes(1));
      assertFinds(List.of(finding), FAULT, "retain_available");
    }
  }

  @Test
  void aClockIn1970IsNamed() {
    assertFinds(BoardCheck.clock(() -> 0).stream().toList(), NOTE, "1970");
    assertTrue(BoardCheck.clock(() -> 1_800_000_000_000L).isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "64,30,120,OK,64x48 at 30.0",
    "64,30,17,NOTE,lens cap",
    "64,12,120,NOTE,more light",
    "32,30,120,NOTE,nearest size"
  })
  void aRealCamerasPictureAndRateAreJudged(
      int width, int fps, int luma, Status status, String words) throws Exception {
    assertFinds(check(new Bench(VideoFormat.of(width, 48, fps), luma, 1, 0)), status, words);
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,OK,a chip gives 30 samples a second",
    "0,0,FAULT,all the same",
    "1,1,NOTE,with gaps",
    "1,2,NOTE,raise board.gyro_range_dps",
    "-1,0,FAULT,fell off"
  })
  void aGyrosSamplesAreJudged(int noise, int flags, Status status, String words) throws Exception {
    assertFinds(check(new Bench(VideoFormat.of(64, 48, 30), 120, noise, flags)), status, words);
  }

  @ParameterizedTest
  @CsvSource({
    "12,OK,up to 12 ms old",
    "35,NOTE,'35 ms old, which is late: put dtparam=i2c_arm_baudrate=400000'"
  })
  void theAgeOfTheGyrosSamplesIsMeasured(int millis, Status status, String words) throws Exception {
    Bench bench = new Bench(VideoFormat.of(64, 48, 30), 120, 1, 0);
    bench.lateMillis = millis;
    assertFinds(check(bench), status, words);
  }

  private static List<Finding> check(Bench bench) throws Exception {
    return new SensorCheck(
            Settings.of("camera.source=rpicam", "camera.width=64", "camera.height=48"),
            bench,
            () -> bench.format.nanosAt(bench.frames) + bench.lateMillis * 1_000_000L)
        .run();
  }

  private List<Finding> examine(String... changes) throws InterruptedException {
    List<Finding> findings = new ArrayList<>();
    Settings settings =
        Settings.of("camera.width=64", "camera.height=48", "device.state_dir=" + folder);
    Doctor.examine(settings.with("encoder.kernels=scalar").with(changes), findings::add);
    return findings;
  }

  private static void assertFinds(List<Finding> findings, Status status, String words) {
    assertTrue(
        findings.stream()
            .anyMatch(finding -> finding.status() == status && finding.text().contains(words)),
        findings.toString());
  }

  /** A flat picture, and one gyro sample with each frame. A negative noise makes the gyro fail. */
  private static final class Bench implements Sensors, Camera, Gyro {
    private final VideoFormat format;
    private final int luma;
    private final int noise;
    private final int flags;
    private int frames;
    private int lateMillis;

    Bench(VideoFormat format, int luma, int noise, int flags) {
      this.format = format;
      this.luma = luma;
      this.noise = noise;
      this.flags = flags;
    }

    @Override
    public Camera openCamera() {
      return this;
    }

    @Override
    public Optional<Gyro> openGyro() {
      return Optional.of(this);
    }

    @Override
    public VideoFormat format() {
      return format;
    }

    @Override
    public boolean read(Frame frame) {
      Arrays.fill(frame.data(), (byte) luma);
      frame.stamp(format.nanosAt(++frames), 0);
      return true;
    }

    @Override
    public int drain(Sink sink) throws IOException {
      if (noise < 0) {
        throw new IOException("it fell off");
      }
      sink.sample(format.nanosAt(frames), frames * noise, 0, 0, flags);
      return 1;
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
      return "a chip";
    }
  }
}
