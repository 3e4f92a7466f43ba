package dev.saccade.hal.gyrolog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.TestData;
import dev.saccade.hal.Gyro;
import dev.saccade.hal.Samples;
import dev.saccade.hal.Samples.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GyroLogReaderTest {
  private static final String CLEAN = "t,gx,gy,gz\n1.5,0.1,-0.2,0.3\n1.505,0.4,0.5,-0.6\n";
  private static final List<Sample> EXPECTED =
      List.of(
          new Sample(1_500_000_000, 100_000, -200_000, 300_000, 0),
          new Sample(1_505_000_000, 400_000, 500_000, -600_000, 0));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  static Stream<byte[]> savedForms() {
    String semicolons = CLEAN.replace(',', ';').replace('.', ',');
    Stream<String> texts =
        Stream.of(
            CLEAN,
            "\uFEFF" + CLEAN.replace("\n", "\r\n"),
            CLEAN.replace('\n', '\r'),
            CLEAN.strip(),
            semicolons,
            "sep=;\n" + semicolons,
            semicolons.replace(';', '\t'),
            "\"" + semicolons.replace(";", "\",\"").replace("\n", "\"\n\"") + "\"",
            CLEAN.replace(",", "   "),
            "Gyro test, take 2\n,,,\n" + CLEAN.replace("\n", ",,\n\n").replace("-", "\u2212"),
            "GZ , GY , GX , T\n0.3,-0.2,0.1,1.5\n-6e-1,0.5,0.4,1.505\n",
            "time_ms,ax,gyro_x,gyro_y,gyro_z\n1500,9,0.1,-0.2,0.3\n1502,9,,,\n1505,9,0.4,0.5,-0.6",
            "Time (µs);x;y;z\n1.500.000;0,1;-0,2;0,3\n1.505.000;0,4;0,5;-0,6\n",
            "GYROFLOW IMU LOG\ntscale,0.005\ngscale,0.1\nt,gx,gy,gz\n300,1,-2,3\n301,4,5,-6\n");
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(CLEAN.getBytes(UTF_16), CLEAN.getBytes(UTF_16LE)));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void everySavedFormGivesTheSameSamples(byte[] content) throws IOException {
    assertEquals(EXPECTED, read(Files.write(folder.resolve("log.csv"), content)).all);
    assertEquals(List.of(), warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "1700000000.123456, 1700000000.128456",
    "1700000000123.456, 1700000000128.456",
    "1700000000123456, 1700000000128456",
    "1700000000123456000, 1700000000128456000"
  })
  void aLogThatStartsFarFromZeroIsReadInAnyUnit(String first, String second) throws IOException {
    Samples samples = read("timestamp,wx,wy,wz\n" + first + ",0,0,0.1\n" + second + ",0,0,0.1\n");

    assertEquals(1_700_000_000_123_456_000L, samples.all.get(0).time());
    assertEquals(1_700_000_000_128_456_000L, samples.all.get(1).time());
  }

  @Test
  void degreesAreKnownByTheHeaderOrTheirSize() throws IOException {
    String header = "Time (s),Gyro X (°/s),Gyro Y (°/s),Gyro Z (°/s)\n0,1.8,0,0\n0.01,0,0,0\n";
    Path legacy = Files.write(folder.resolve("legacy.csv"), header.getBytes(ISO_8859_1));

    assertEquals(31_416, read(header).all.getFirst().x());
    assertEquals(31_416, read(legacy).all.getFirst().x());
    assertEquals(31_416, read("t,gx,gy,gz\n0,1.8,0,0\n0.01,90.5,0,0\n").all.getFirst().x());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,x,y,z/0,20.5,0,0/0.01,0,0,0 | rad/s or deg/s | gyro_log.rate_unit=deg",
        "t,gx,gy,gz/0,812,-40,3/0.01,790,2,1 | raw counts | gyro_log.rate_scale=0.001",
        "time,x,y,z/0,0.1,0,0/0.108,0,0,0 | no unit of time | gyro_log.time_unit=ms",
        "t,x (g),y (g),z (g)/0,0,0,1/0.01,0,0,1 | not rad/s or deg/s | gyro_log.rate_scale=1"
      })
  void aDoubtNamesTheSettingThatSettlesIt(String rows, String doubt, String setting)
      throws IOException {
    String log = rows.replace('/', '\n');
    String message = assertThrows(InputException.class, () -> read(log)).getMessage();

    assertTrue(message.contains(doubt), message);
    assertTrue(message.contains(setting.substring(0, setting.indexOf('='))), message);
    assertEquals(2, read(log, setting).all.size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1,2,3/1,1,2,3 | no header",
        "t,gx,gy,gz/0,0,0,0 | fewer than two",
        "t,gx,gy,gz/0,0,0,0/0.01,NaN,0,0/ | line 3: 'NaN' under gx",
        "t,gx,gy,gz/# a note/#REF!,0,0,0/ | line 3: '#REF!' under t",
        "t,gx,gy,gz/0,0,0,0/0.01,1e999999999,0,0/ | line 3",
        "t,gx,gy,gz/0.02,0,0,0/0.01,0,0,0/ | line 3: the time goes back",
        "t,gx,gy,gz/0,01,0,1,0,2,0,3/ | semicolons",
        "t,gx,gy,gz,gx/0,0,0,0,0/ | same gyro axis",
        "t,gx,gy,gz/1.4E+18,0,0,0/1.4E+18,0,0,0/1.4E+18,0,0,0/ | rounded"
      })
  void aBrokenLogIsRefusedWithItsCause(String rows, String cause) {
    String message =
        assertThrows(InputException.class, () -> read(rows.replace('/', '\n'))).getMessage();

    assertTrue(message.contains(cause), message);
  }

  @Test
  void damageAnywhereGivesSamplesOrAMessage() throws IOException {
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      StringBuilder log = new StringBuilder(CLEAN);
      log.setCharAt(random.nextInt(log.length()), "0.,;e-\"\n 9x".charAt(random.nextInt(11)));
      try {
        assertTrue(read(log.toString()).riseStrictly(), log.toString());
      } catch (InputException _) {
        refused++;
      }
    }
    assertTrue(refused > 0 && refused < 300, refused + " were refused");
  }

  @Test
  void aLogThatIsCutInItsLastRowKeepsTheRest() throws IOException {
    assertEquals(EXPECTED, read(CLEAN + "1.51,0.").all);
    assertTrue(warnings.getFirst().contains("cut inside its last row"));
  }

  @Test
  void gapsAndClippingAreMarked() throws IOException {
    StringBuilder log = new StringBuilder("t,gx,gy,gz\n");
    for (int ms = 0; ms < 400; ms += ms == 100 ? 200 : 2) {
      log.append(ms / 1000.0).append(ms >= 20 && ms < 30 ? ",-4.3633,0,0\n" : ",0.5,0,0\n");
    }
    Samples samples = read(log.toString());

    assertEquals(
        List.of(300_000_000L),
        samples.flagged(Gyro.GAP_BEFORE).stream().map(Sample::time).toList());
    assertEquals(5, samples.flagged(Gyro.SATURATED).size());
  }

  @ParameterizedTest
  @CsvSource({
    "# timecode format v2/500.000/540.000",
    "# timestamp format v2/500/540",
    "500000000/540000000",
    "time/00:00:00.5/00:00:00.54",
    "t/0.5/0.54",
    "'T/0,5/0,54'",
    "t/500/540",
    "'frame,time [us]/0,500000/1,540000'"
  })
  void frameTimesAreReadInAnyPlainForm(String rows) throws IOException {
    Path file = Files.writeString(folder.resolve("frames.csv"), rows.replace('/', '\n'));

    assertArrayEquals(
        new long[] {500_000_000, 540_000_000}, FrameTimes.read(file, 33_333_333, warnings::add));
  }

  @ParameterizedTest
  @EnabledIf(TestData.WANTED)
  @CsvSource({
    "euroc-imu0.csv, 399, 1403715523912140000, 5000000, -698, 76794",
    "sensor-logger.csv, 399, 189844727, 18615479, -66201, -3894",
    "gyroflow.gcsv, 383, 0, 16666667, 1227839, 570548"
  })
  void realLogsAreReadRightly(String name, int count, long start, long step, int x, int z)
      throws IOException {
    List<Sample> samples = read(TestData.path("gyro-logs/" + name)).all;

    assertEquals(count, samples.size());
    assertEquals(start, samples.get(0).time());
    assertEquals(step, samples.get(1).time() - start);
    assertEquals(x, samples.get(0).x());
    assertEquals(z, samples.get(0).z());
  }

  private Samples read(String text, String... settings) throws IOException {
    return read(Files.writeString(folder.resolve("log.csv"), text), settings);
  }

  private Samples read(Path file, String... settings) throws IOException {
    GyroLog log = GyroLogReader.read(file, Settings.of(settings).gyroLog(), false, warnings::add);
    Samples samples = new Samples();
    for (int i = 0; i < log.size(); i++) {
      log.emit(i, 0, 0, samples);
    }
    return samples;
  }
}
