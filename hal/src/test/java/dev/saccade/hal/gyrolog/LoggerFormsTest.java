package dev.saccade.hal.gyrolog;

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
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One motion, sampled every 5 ms, as different loggers write it. */
class LoggerFormsTest {
  private static final int COUNT = 400;
  private static final long STEP = 5_000_000;
  private static final double DEGREES = 180 / Math.PI;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,rx,ry,rz | 1",
        "Time, Rotation Rate (X), Rotation Rate (Y), Rotation Rate (Z) | 1",
        "motionTimestamp_sinceReboot(s),motionRotationRateX(rad/s),motionRotationRateY(rad/s),motionRotationRateZ(rad/s) | 1",
        "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2] | 1",
        "uptime,imu.gx,imu.gy,imu.gz | 1",
        "time,roll_rate,pitch_rate,yaw_rate | 1",
        "time,Gyro X raw,Gyro Y raw,Gyro Z raw,gyro_bias_x,gyro_bias_y,gyro_bias_z | 1",
        "time,RAW_GYRO_X,RAW_GYRO_Y,RAW_GYRO_Z,x,y,z | 57.29578",
        "Chip Time(),AsX(°/s),AsY(°/s),AsZ(°/s),AngleX(°) | 57.29578",
        "time,gyroADC[0] (deg/s),gyroADC[1] (deg/s),gyroADC[2] (deg/s) | 57.29578",
        "time,gyro_x_mdps,gyro_y_mdps,gyro_z_mdps | 57295.78"
      })
  void columnsAreFoundUnderManyNames(String header, double scale) throws IOException {
    assertMotion(read(header, i -> i / 200.0 + "," + rates(i, scale)), 0);
    assertEquals(List.of(), warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timestamp | yyyy-MM-dd HH:mm:ss.SSSSSS",
        "datetime | yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
        "time | yyyy-M-d H:m:s:SSS",
        "time | HH:mm:ss:SSS",
        "time | M/d/yyyy h:mm:ss.SSS a",
        "time | mm:ss.SSS",
        "Time | \"dd.MM.yyyy HH:mm:ss,SSS\"",
        "Date,Time | dd/MM/yyyy,HH:mm:ss.SSS",
        "log date,log time | yyyy-MM-dd,HH:mm:ss.SSS"
      })
  void timesAsTextAreReadAcrossMidnight(String titles, String pattern) throws IOException {
    DateTimeFormatter text = DateTimeFormatter.ofPattern(pattern, Locale.US);
    var start = LocalDateTime.of(2025, 3, 12, 23, 59, 59).atOffset(ZoneOffset.ofHours(2));

    assertMotion(
        read(titles + ",wx,wy,wz", i -> text.format(start.plusNanos(i * STEP)) + "," + rates(i, 1)),
        0);
    assertEquals(List.of(), warnings);
  }

  @Test
  void aRowOfUnitsUnderTheTitlesCounts() throws IOException {
    assertMotion(
        read(
            "time,gx,gy,gz\n[ms],[mdps],[mdps],[mdps]",
            i -> 5 * i + "," + rates(i, 1000 * DEGREES)),
        0);
    assertEquals(List.of(), warnings);
  }

  @Test
  void openLogsRatesAreDegreesAndItsHundredthsAreSpread() throws IOException {
    IntFunction<String> row =
        i ->
            "07/01/2020,13:35:%02d.%02d,%s,200,".formatted(i / 200, i / 2 % 100, rates(i, DEGREES));

    assertMotion(read("rtcDate,rtcTime,gX,gY,gZ,output_Hz,", row), 0);
  }

  @Test
  void aFlightLogIsInWholeDegreesUnderItsSettings() throws IOException {
    String header =
        "\"rc_rate\",100\n".repeat(700)
            + "\"time\",\"gyroADC[0]\",\"gyroADC[1]\",\"gyroADC[2]\",\"gyroUnfilt[0]\"";

    assertEquals(52_360, read(header, i -> 31_000_000 + 500 * i + ",3,0,-1,9").getFirst().x());
  }

  @ParameterizedTest
  @CsvSource({
    "micros, 4294000000, 5000, 0, 4294967296",
    "micros, 2147000000, 5000, -2147483648, 4294967296",
    "millis, 65000, 5, 0, 65536"
  })
  void aCounterThatWrapsGoesOn(String title, long start, long step, long least, long range)
      throws IOException {
    assertMotion(
        read(
            title + ",gx,gy,gz",
            i -> (start + i * step - least) % range + least + "," + rates(i, 1)),
        0);
  }

  @Test
  void aLoggerThatStartsAgainIsNoWrap() {
    assertRefused("micros,gx,gy,gz", i -> i % 390 * 5000 + "," + rates(i, 1), "started again");
  }

  @ParameterizedTest
  @CsvSource({
    "8, 0.00002, 0, 0",
    "8, 0, 0, 0",
    "2, 0.0001, 0, 0",
    "50, 0.00001, 0, 0",
    "7, 0.00002, 0.01, 2000000"
  })
  void burstsAreSpreadEvenly(int size, double inside, double jitter, long slack)
      throws IOException {
    double[] late = new Random(size).doubles(COUNT).toArray();
    IntFunction<String> row =
        i ->
            (i / size + 1) * size / 200.0
                + late[i / size] * jitter
                + i % size * inside
                + ","
                + rates(i, 1);

    assertMotion(read("t,gx,gy,gz", row), slack);
  }

  @Test
  void aLostBurstLeavesAGap() throws IOException {
    List<Sample> samples =
        read("t,gx,gy,gz", i -> i / 8 == 25 ? "" : (i - i % 8) / 200.0 + "," + rates(i, 1));

    assertEquals(Gyro.GAP_BEFORE, samples.get(200).flags());
    assertNear(9 * STEP, samples.get(200).time() - samples.get(199).time(), 1000);
    assertNear((COUNT - 1) * STEP, samples.getLast().time() - samples.getFirst().time(), 1000);
  }

  @Test
  void wholeSecondsAreTooCoarse() {
    assertRefused("time,gx,gy,gz", i -> "10:20:" + i / 50 + "," + rates(i, 1), "rounded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%2$s,%1$d", "%1$d,%2$s"})
  void withNoHeaderTheTimeIsTheColumnThatRises(String layout) throws IOException {
    assertMotion(read("", i -> layout.formatted(328_000_000_000_000L + i * STEP, rates(i, 1))), 0);
    assertEquals(
        COUNT - 1,
        read("", i -> layout.formatted(i * STEP, i == 0 ? "nan,0,0" : rates(i, 1))).size());
  }

  @Test
  void whatMayBeAnotherSensorIsRefused() {
    assertRefused("", i -> "0.3,0.1,9.8," + i * STEP, "accelerometer");
    assertRefused("t,ax,ay,az", i -> i * STEP + "," + rates(i, 1), "no header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,nan,nan,nan",
        "1,0,inf,0",
        "1,0.1",
        "NaN,0,0,0",
        "1,0,0,01.005,0,0,0",
        "0.1,0,0,0",
        "91,0,0,0"
      })
  void aBadRowIsLeftOutAndNamed(String bad) throws IOException {
    List<Sample> samples = read("t,gx,gy,gz", i -> i == 200 ? bad : i / 200.0 + "," + rates(i, 1));

    assertEquals(COUNT - 1, samples.size());
    assertEquals(201 * STEP, samples.get(200).time());
    assertEquals(rate(201, 0) * 1e6, samples.get(200).x(), 1);
    assertTrue(warnings.getFirst().matches(".*1 bad row.*line 20[23]: .*"), warnings.toString());
  }

  @ParameterizedTest
  @EnabledIf(TestData.WANTED)
  @CsvSource({
    "rx-columns.gcsv, 275",
    "prefixed-columns.csv, 6",
    "rotation-rate.csv, 0",
    "date-and-time.csv, 0",
    "time-of-day.csv, 0",
    "blackbox.csv, 8740",
    "counter-wraps.csv, 0",
    "batched.csv, 0",
    "no-header.csv, 0",
    "one-nan.csv, 0"
  })
  void eachFieldLogGivesThePlainOnesSamples(String name, int precision) throws IOException {
    List<Sample> plain = read(TestData.path("field/gyro-logs/plain.csv"));
    List<Sample> samples = read(TestData.path("field/gyro-logs/" + name));
    if (name.equals("one-nan.csv")) {
      plain.remove(200);
      warnings.removeFirst();
    }

    assertEquals(List.of(), warnings);
    assertEquals(plain.size(), samples.size());
    for (int i = 0; i < plain.size(); i++) {
      assertEquals(plain.get(i).time(), samples.get(i).time() - samples.getFirst().time());
      assertEquals(plain.get(i).x(), samples.get(i).x(), precision);
      assertEquals(plain.get(i).y(), samples.get(i).y(), precision);
      assertEquals(plain.get(i).z(), samples.get(i).z(), precision);
    }
  }

  private static double rate(int index, int axis) {
    return 0.3 * Math.sin(index / (9.0 + 4 * axis) + axis);
  }

  private static String rates(int index, double scale) {
    return rate(index, 0) * scale + "," + rate(index, 1) * scale + "," + rate(index, 2) * scale;
  }

  private static void assertMotion(List<Sample> samples, long slackNanos) {
    assertEquals(COUNT, samples.size());
    for (int i = 0; i < COUNT; i++) {
      Sample sample = samples.get(i);
      assertNear(i * STEP, sample.time() - samples.getFirst().time(), slackNanos + 1);
      assertEquals(rate(i, 0) * 1e6, sample.x(), 1);
      assertEquals(rate(i, 1) * 1e6, sample.y(), 1);
      assertEquals(rate(i, 2) * 1e6, sample.z(), 1);
      assertEquals(0, sample.flags());
    }
  }

  private static void assertNear(long expected, long actual, long slack) {
    assertTrue(Math.abs(actual - expected) <= slack, actual + " is not " + expected);
  }

  private void assertRefused(String header, IntFunction<String> row, String cause) {
    String message = assertThrows(InputException.class, () -> read(header, row)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private List<Sample> read(String header, IntFunction<String> row) throws IOException {
    String text =
        IntStream.range(0, COUNT)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n"));
    return read(Files.writeString(folder.resolve("log.csv"), text));
  }

  private List<Sample> read(Path file) throws IOException {
    GyroLog log = GyroLogReader.read(file, Settings.of().gyroLog(), false, warnings::add);
    Samples samples = new Samples();
    for (int i = 0; i < log.size(); i++) {
      log.emit(i, 0, 0, samples);
    }
    return samples.all;
  }
}
