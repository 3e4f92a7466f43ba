package dev.saccade.hal.board.rpicam;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Behaves as rpicam-apps 9270b60 does, in the same order: opens the metadata file, opens the
 * camera, then for each frame logs its size, writes it with padded rows, and writes its metadata.
 * Options that begin {@code --fake-} choose the board and the faults.
 */
final class StandInRpicamVid {
  static final long EXPOSURE_NANOS = 10_000_000;
  static final long FRAME_NANOS = 33_333_000;

  static final String LISTING =
      """
      Available cameras
      -----------------
      0 : imx708 [4608x2592 10-bit RGGB] (/base/soc/i2c0mux/i2c@1/imx708@1a)
          Modes: 'SRGGB10_CSI2P' : 1536x864 [120.13 fps - (768, 432)/3072x1728 crop]
                                   2304x1296 [50.00 fps - (0, 0)/4608x2592 crop]
                                   4608x2592 [14.35 fps - (0, 0)/4608x2592 crop]

      1 : imx219 [3280x2464 10-bit RGGB] (/base/soc/i2c0mux/i2c@0/imx219@10)
          Modes: 'SRGGB10_CSI2P' : 640x480 [103.33 fps - (1000, 752)/1280x960 crop]
                                   1640x1232 [41.85 fps - (0, 0)/3280x2464 crop]
                                   1920x1080 [47.57 fps - (680, 692)/1920x1080 crop]
                                   3280x2464 [21.19 fps - (0, 0)/3280x2464 crop]
                 'SRGGB8' : 1640x1232 [83.70 fps - (0, 0)/3280x2464 crop]
                            3280x2464 [21.19 fps - (0, 0)/3280x2464 crop]
      """;

  private static final Set<String> SWITCHES =
      Set.of("-n", "--flush", "--verbose=2", "--list-cameras", "--hflip", "--vflip");
  private static final Set<String> VALUED =
      Set.of(
          "-t",
          "-o",
          "--mode",
          "--codec",
          "--width",
          "--height",
          "--framerate",
          "--metadata",
          "--metadata-format");

  private final Map<String, String> options = new HashMap<>();

  public static void main(String[] args) throws Exception {
    new StandInRpicamVid().run(args);
  }

  /** The packed picture of frame {@code index}. */
  static byte[] picture(int width, int height, int index) {
    byte[] picture = new byte[width * height * 3 / 2];
    new Random(index).nextBytes(picture);
    return picture;
  }

  private void run(String[] args) throws Exception {
    for (int i = 0; i < args.length; i++) {
      if (!SWITCHES.contains(args[i])
          && !VALUED.contains(args[i])
          && !args[i].startsWith("--fake-")) {
        die("unrecognised option '" + args[i] + "'");
      }
      if (options.containsKey(args[i])) {
        die("option '" + args[i] + "' cannot be specified more than once");
      }
      options.put(args[i], SWITCHES.contains(args[i]) ? "" : args[++i]);
    }
    if (options.containsKey("--list-cameras")) {
      System.out.print(LISTING);
      return;
    }
    if (!options.get("--codec").equals("yuv420")
        || !options.get("--metadata-format").equals("txt")
        || !options.get("-t").equals("0")
        || !options.get("-o").equals("-")
        || !options.containsKey("--flush")) {
      die("these options would not give raw frames for ever");
    }
    Files.writeString(
        Path.of(options.get("--fake-report")),
        ProcessHandle.current().pid()
            + "\n"
            + options.get("--metadata")
            + "\n"
            + String.join(" ", args));
    String fault = options.getOrDefault("--fake-fault", "");
    if (fault.equals("deaf")) {
      Runtime.getRuntime().addShutdownHook(new Thread(StandInRpicamVid::hang));
    }
    try (PrintStream metadata =
        new PrintStream(
            new FileOutputStream(options.get("--metadata")), true, StandardCharsets.UTF_8)) {
      openCamera(fault);
      stream(metadata, fault);
      while (fault.equals("timeout")) {
        System.err.println("ERROR: Device timeout detected, attempting a restart!!!");
        Thread.sleep(100);
      }
      hang();
    }
  }

  private void openCamera(String fault) {
    log("Opening camera...");
    if (fault.equals("absent")) {
      die("no cameras available");
    }
    if (fault.equals("busy")) {
      System.err.println(
          "[0:01:02.3] [812] \033[1;31mERROR \033[1;37mV4L2 \033[0mUnable to set format: Device or resource busy");
      die("failed to acquire camera /base/soc/i2c0mux/i2c@1/imx708@1a");
    }
    String sensor = options.getOrDefault("--fake-sensor", "imx708");
    System.err.println(
        "[0:01:02.3] [812]  INFO IPAProxy ipa_proxy.cpp:180 Using tuning file /usr/share/libcamera/ipa/rpi/pisp/"
            + sensor
            + ".json");
    log("Acquired camera /base/soc/i2c0mux/i2c@1/" + sensor.substring(0, 6) + "@1a");
    System.err.println("Mode selection for 1280:720:12:P(30)");
    System.err.println("    SRGGB10_CSI2P,1536x864/120.135 - Score: 1100");
    System.err.println("    SRGGB10_CSI2P,2304x1296/50 - Score: 1000");
    System.err.println("    SRGGB10_CSI2P,4608x2592/14.3536 - Score: 33592.8");
  }

  private void stream(PrintStream metadata, String fault) throws IOException, InterruptedException {
    int width = number("--width", 0);
    int height = fault.equals("resized") ? 480 : number("--height", 0);
    int alignment = number("--fake-alignment", 128);
    int stride = (width + alignment - 1) / alignment * alignment;
    long period = number("--fake-period", (int) FRAME_NANOS);
    OutputStream video = new FileOutputStream(FileDescriptor.out);
    for (int index = 0; index < number("--fake-frames", 2); index++) {
      byte[] frame = pad(picture(width, height, index), width, height, stride);
      log("Viewfinder frame " + index);
      System.err.println("#" + index + " (30.00 fps) exp 10000.00 ag 2.00 dg 1.00");
      log(
          "FileOutput: output buffer 0x7f8c000000 size "
              + (fault.equals("garbled") ? "Viewfinder frame 1" : frame.length));
      if (fault.equals("crash") && index == 1) {
        video.write(frame, 0, frame.length / 2);
        Runtime.getRuntime().halt(139);
      }
      video.write(frame);
      metadata.println(
          "AeState=2\nColourGains=[ 1.9, 2.1 ]\nExposureTime=" + EXPOSURE_NANOS / 1000);
      metadata.println(
          "FrameDuration="
              + period / 1000
              + "\nScalerCrop=(0, 0)/4608x2592\nScalerCrops=[ (0, 0)/4608x2592, (0, 0)/0x0 ]");
      metadata.println(
          "SensorTimestamp="
              + (Long.parseLong(options.get("--fake-start"))
                  + period * index * (1 + number("--fake-missed", 0))));
      metadata.println("CnnOutputTensor=[ " + "0.5, ".repeat(400) + "]\n");
    }
  }

  private static byte[] pad(byte[] picture, int width, int height, int stride) {
    byte[] frame = new byte[stride * height * 3 / 2];
    new Random(-1).nextBytes(frame);
    int from = 0;
    int to = 0;
    for (int divisor : new int[] {1, 2, 2}) {
      for (int row = 0;
          row < height / divisor;
          row++, from += width / divisor, to += stride / divisor) {
        System.arraycopy(picture, from, frame, to, width / divisor);
      }
    }
    return frame;
  }

  private int number(String option, int otherwise) {
    return Integer.parseInt(options.getOrDefault(option, "" + otherwise));
  }

  private void log(String line) {
    if (options.containsKey("--verbose=2")) {
      System.err.println(line);
    }
  }

  private static void die(String cause) {
    System.err.println("ERROR: *** " + cause + " ***");
    System.exit(255);
  }

  /** Bounded, so that a failed test leaves nothing behind for long. */
  private static void hang() {
    try {
      Thread.sleep(120_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
