package dev.saccade.hal.board.v4l2;

import static dev.saccade.hal.board.v4l2.FakeDriver.HEIGHT;
import static dev.saccade.hal.board.v4l2.FakeDriver.PADDING;
import static dev.saccade.hal.board.v4l2.FakeDriver.WIDTH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.config.Settings;
import dev.saccade.fixtures.Await;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import dev.saccade.hal.board.BoardSensors;
import dev.saccade.hal.board.jpeg.Jpegs;
import dev.saccade.hal.board.v4l2.Videodev.Request;
import dev.saccade.hal.internal.Turn;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class V4l2CameraTest {
  private static final byte[] BLANK_YUYV = new byte[(2 * WIDTH + PADDING) * HEIGHT];

  @TempDir Path folder;
  private FakeDriver driver;

  @BeforeEach
  void plugIn() throws IOException {
    driver = new FakeDriver(folder);
    driver.offers.put(Videodev.PIX_FMT_YUYV, 30);
  }

  @AfterEach
  void nothingStaysOpenOrMapped() throws IOException {
    String file = driver.file.toRealPath().toString();
    assertFalse(Files.readString(Path.of("/proc/self/maps")).contains(file));
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      assertFalse(descriptor.getCanonicalPath().equals(file));
    }
  }

  @ParameterizedTest
  @CsvSource({"yuyv,yuyv422,2,0", "nv12,nv12,1,1"})
  void paddedRawFramesConvertAsInFfmpeg(
      String setting, String pixels, int bytesPerPixel, int chromaHalves) throws Exception {
    driver.offers.put(Videodev.PIX_FMT_NV12, 30);
    int rowBytes = WIDTH * bytesPerPixel;
    int rows = HEIGHT + chromaHalves * HEIGHT / 2;
    byte[] padded = new byte[(rowBytes + PADDING) * rows];
    new Random(1).nextBytes(padded);
    byte[] packed = new byte[rowBytes * rows];
    for (int row = 0; row < rows; row++) {
      System.arraycopy(padded, row * (rowBytes + PADDING), packed, row * rowBytes, rowBytes);
    }
    String raw = Files.write(folder.resolve("raw"), packed).toString();
    byte[] expected =
        Ffmpeg.run(
            "-f",
            "rawvideo",
            "-s",
            WIDTH + "x" + HEIGHT,
            "-pix_fmt",
            pixels,
            "-i",
            raw,
            "-pix_fmt",
            "yuv420p",
            "-f",
            "rawvideo",
            "-");

    driver.shoot(padded, 0, 0);
    try (Camera camera = open("board.pixel_format=" + setting)) {
      assertWithinOne(expected, next(camera).data());
    }
  }

  @Test
  void mjpegIsTakenWhenRawPixelsCannotHoldTheRate() throws Exception {
    driver.offers.put(Videodev.PIX_FMT_YUYV, 10);
    driver.offers.put(Videodev.PIX_FMT_MJPEG, 30);
    byte[] jpeg = Jpegs.encode(WIDTH, HEIGHT, "yuvj420p", "default", 3);
    driver.shoot(Arrays.copyOf(jpeg, jpeg.length / 2), 0, 0);
    driver.shoot(Jpegs.withoutHuffmanTables(jpeg), 1, 0);
    try (Camera camera = open()) {
      assertEquals(new VideoFormat(WIDTH, HEIGHT, 30, 1, true, Matrix.BT601), camera.format());
      assertWithinOne(Jpegs.decode(jpeg, folder), next(camera).data());
      assertEquals(1, camera.framesLost());
    }
    try (Camera camera = open("camera.fps=10")) {
      assertEquals(Videodev.PIX_FMT_YUYV, driver.fourcc);
    }
  }

  @ParameterizedTest
  @CsvSource({"8,0,false,BT601", "8,1,true,BT601", "7,0,true,BT601", "3,0,false,BT709"})
  void theFormatIsWhatTheDriverGaveNotWhatWasAsked(
      int colorspace, int quantization, boolean full, Matrix matrix) throws Exception {
    driver.colorspace = colorspace;
    driver.quantization = quantization;
    try (Camera camera = open("camera.width=1280", "camera.fps=60")) {
      assertEquals(new VideoFormat(WIDTH, HEIGHT, 30, 1, full, matrix), camera.format());
    }
  }

  @Test
  void missedDamagedAndShortFramesAreCountedAndBuffersGoRound() throws Exception {
    driver.shoot(BLANK_YUYV, 0, 0);
    driver.shoot(BLANK_YUYV, 3, Videodev.BUF_FLAG_ERROR);
    driver.shoot(new byte[100], 4, 0);
    driver.shoot(BLANK_YUYV, 5, 0);
    driver.shoot(BLANK_YUYV, 6, 0);
    try (Camera camera = open()) {
      assertEquals(250_000, next(camera).timestamp());
      assertEquals(5_000_250_000L, next(camera).timestamp());
      assertEquals(6_000_250_000L, next(camera).timestamp());
      assertEquals(4, camera.framesLost());
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "3, 3", "4, 4"})
  void aSlowReaderGetsTheNewestFrameOrWaitsForAFreshOne(int waiting, int expected)
      throws Exception {
    for (int sequence = 0; sequence < 6; sequence++) {
      driver.shoot(BLANK_YUYV, sequence, 0);
    }
    driver.ready = waiting;
    try (Camera camera = open()) {
      assertEquals(expected, next(camera).timestamp() / 1_000_000_000);
      assertEquals(expected, camera.framesLost());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "180, false, true",
    "0, true, true",
    "180, true, false",
    "90, true, false",
    "0, false, false"
  })
  void theSensorFlipsWhatItCanAndSaysSo(int rotation, boolean mirror, boolean leftRight)
      throws Exception {
    driver.controls.put(Videodev.CID_HFLIP, leftRight ? 0 : 1);
    try (Camera camera = open("picture.rotation=" + rotation, "picture.mirror=" + mirror)) {
      assertEquals(Turn.flips(leftRight, false), ((Turn.BySensor) camera).turned());
      assertEquals(leftRight ? 1 : 0, driver.controls.get(Videodev.CID_HFLIP));
    }
  }

  @Test
  void silenceEndlessDamageAndUnpluggingEachFailTheReadWithTheirCause() throws Exception {
    try (Camera camera = open("camera.timeout_ms=100")) {
      assertFails(IOException.class, "no frame for 100 ms: check its cable", () -> next(camera));
      driver.shoot(new byte[100], 0, 0);
      assertFails(IOException.class, "it is cut short", () -> next(camera));
      driver.errnos.put(Request.DQBUF, Libc.ENODEV);
      assertFails(IOException.class, "was unplugged", () -> next(camera));
    }
  }

  @Test
  void aCameraThatCannotStartSaysWhy() {
    driver.errnos.put(Request.STREAMON, Libc.ENOSPC);
    assertFails(IOException.class, "USB bandwidth", this::open);
    driver.errnos.put(Request.REQBUFS, 5);
    assertFails(IOException.class, "failed in REQBUFS (Input/output error)", this::open);
    driver.errnos.put(Request.S_FMT, Libc.EBUSY);
    assertFails(IOException.class, "in use by another program", this::open);
    assertFails(
        InputException.class, "sends YUYV, but not MJPEG", () -> open("board.pixel_format=mjpeg"));
    driver.offers.clear();
    driver.offers.put(0x41414270, 30);
    assertFails(InputException.class, "sends pBAA, but NV12, YUYV or MJPEG is needed", this::open);
    driver.capabilities = Videodev.CAP_STREAMING;
    assertFails(IOException.class, "captures no video", this::open);
  }

  @Test
  void theRealKernelsRefusalsAreNamed() {
    BoardSensors absent =
        new BoardSensors(Settings.of("camera.source=v4l2:" + folder.resolve("video9")));
    assertFails(IOException.class, "video9 does not exist", absent::openCamera);
    BoardSensors plainFile = new BoardSensors(Settings.of("camera.source=v4l2:" + driver.file));
    assertFails(IOException.class, "is no V4L2 device", plainFile::openCamera);
  }

  @Test
  void closingFromAnotherThreadEndsAWaitingRead() throws Exception {
    Camera camera = open("camera.timeout_ms=600000");
    FutureTask<Boolean> read = new FutureTask<>(() -> camera.read(new Frame(camera.format())));
    Thread.ofPlatform().start(read);
    Await.until("the read waits", () -> driver.foundEmpty);
    camera.close();
    assertFalse(read.get());
    camera.close();
  }

  private Camera open(String... changes) throws IOException {
    Settings settings =
        Settings.of("camera.width=" + WIDTH, "camera.height=" + HEIGHT).with(changes);
    return V4l2Camera.open(
        driver.file.toString(),
        settings.camera(),
        settings.board().pixelFormat(),
        Turn.of(settings.picture()),
        driver);
  }

  private static Frame next(Camera camera) throws IOException {
    Frame frame = new Frame(camera.format());
    assertTrue(camera.read(frame));
    return frame;
  }

  private static void assertWithinOne(byte[] expected, byte[] actual) {
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i] & 0xff, actual[i] & 0xff, 1.0);
    }
  }

  private static void assertFails(
      Class<? extends Exception> type, String words, Executable action) {
    String message = assertThrows(type, action).getMessage();
    assertTrue(message.contains(words), message);
  }
}
