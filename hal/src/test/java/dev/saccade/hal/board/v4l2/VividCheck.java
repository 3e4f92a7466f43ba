package dev.saccade.hal.board.v4l2;

import dev.saccade.config.Settings;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.board.BoardSensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;

/** Runs the driver against the kernel's {@code vivid} camera, in the guest of hil-tests/vivid. */
final class VividCheck {
  /** Vivid's 75% colour bars in limited-range BT.601: Y, Cb and Cr. */
  private static final int[][] BARS = {
    {180, 128, 128}, {162, 44, 142}, {131, 156, 44}, {112, 72, 58},
    {84, 184, 198}, {65, 100, 212}, {35, 212, 114}, {16, 128, 128}
  };

  private static final Path DRIVER = Path.of("/sys/bus/platform/drivers/vivid");

  private VividCheck() {}

  public static void main(String[] args) throws Exception {
    for (String pixels : new String[] {"yuyv", "nv12", "auto"}) {
      checkPictures(pixels);
    }
    try (Camera camera = open("camera.width=650", "camera.height=350")) {
      check(
          camera.format().width() == 640 && camera.format().height() == 360,
          "650x350 became " + camera.format());
      checkFails("in use by another program", VividCheck::open);
      Frame frame = new Frame(camera.format());
      camera.read(frame);
      Thread.sleep(2000);
      for (int i = 0; i < 6; i++) {
        camera.read(frame);
      }
      check(camera.framesLost() > 0, "a reader that slept lost " + camera.framesLost() + " frames");

      Files.writeString(DRIVER.resolve("unbind"), "vivid.0");
      checkFails("was unplugged", () -> camera.read(frame));
    }
    checkFails("does not exist", VividCheck::open);
    System.out.println("vivid: passed");
  }

  private static void checkPictures(String pixels) throws IOException {
    long last = System.nanoTime();
    try (Camera camera = open("board.pixel_format=" + pixels)) {
      Frame frame = new Frame(camera.format());
      int width = camera.format().width();
      int height = camera.format().height();
      int worst = 0;
      boolean dated = true;
      for (int i = 0; i < 20; i++) {
        dated &= camera.read(frame) && frame.timestamp() > last;
        // Vivid dates a frame at its end, up to a period ahead of handing it over.
        dated &= frame.timestamp() < System.nanoTime() + camera.format().frameNanos();
        last = frame.timestamp();
        for (int bar = 0; bar < BARS.length; bar++) {
          int x = (2 * bar + 1) * width / 16;
          int chroma = width * height + (height / 2 - 1) * (width / 2) + x / 2;
          int[] places = {(height - 1) * width + x, chroma, chroma + width * height / 4};
          for (int plane = 0; plane < 3; plane++) {
            worst =
                Math.max(worst, Math.abs((frame.data()[places[plane]] & 0xff) - BARS[bar][plane]));
          }
        }
      }
      check(dated, pixels + ": 20 frames dated in order on the system's clock, " + camera.format());
      check(worst <= 2, pixels + ": the colour bars are off by at most " + worst);
    }
  }

  private static Camera open(String... changes) throws IOException {
    Settings settings =
        Settings.of(
            "camera.source=v4l2:/dev/video0",
            "camera.width=640",
            "camera.height=360",
            "camera.fps=10",
            "camera.timeout_ms=60000");
    return new BoardSensors(settings.with(changes)).openCamera();
  }

  private static void checkFails(String words, Callable<?> action) throws Exception {
    try {
      check(false, "expected '" + words + "', got " + action.call());
    } catch (IOException e) {
      check(e.getMessage().contains(words), e.getMessage());
    }
  }

  private static void check(boolean passed, String what) {
    System.out.println((passed ? "vivid: ok: " : "vivid: FAILED: ") + what);
    if (!passed) {
      throw new AssertionError(what);
    }
  }
}
