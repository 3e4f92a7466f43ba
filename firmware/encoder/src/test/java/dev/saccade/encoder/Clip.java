package dev.saccade.encoder;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.fixtures.TestData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Frames to encode, as packed I420. */
public record Clip(int width, int height, List<byte[]> frames) {
  /** Gives the sample of a plane (0 is luma) at a luma position in a frame. */
  public interface Painter {
    int sample(int plane, int x, int y, int frame);
  }

  public static Clip paint(int width, int height, int count, Painter painter) {
    List<byte[]> frames = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      byte[] frame = new byte[width * height * 3 / 2];
      int at = 0;
      for (int plane = 0; plane < 3; plane++) {
        int step = plane == 0 ? 1 : 2;
        for (int y = 0; y < height; y += step) {
          for (int x = 0; x < width; x += step) {
            frame[at++] = (byte) Math.clamp(painter.sample(plane, x, y, n), 0, 255);
          }
        }
      }
      frames.add(frame);
    }
    return new Clip(width, height, frames);
  }

  /** An endless texture with detail at several scales, which can be sampled between pixels. */
  public static int texture(int plane, double x, double y) {
    double coarse = smoothNoise(x / 23 + 50 * plane, y / 23);
    double fine =
        plane == 0 ? 50 * smoothNoise(x / 7, y / 7) + 24 * smoothNoise(x / 2.5, y / 2.5) : 0;
    return (int) (128 + 60 * coarse + fine);
  }

  private static double smoothNoise(double x, double y) {
    int left = (int) Math.floor(x);
    int top = (int) Math.floor(y);
    double across = x - left;
    double upper = hash(left, top) * (1 - across) + hash(left + 1, top) * across;
    double lower = hash(left, top + 1) * (1 - across) + hash(left + 1, top + 1) * across;
    return upper + (lower - upper) * (y - top);
  }

  private static double hash(int x, int y) {
    int h = x * 0x27D4EB2D + y * 0x165667B1;
    h = (h ^ (h >>> 15)) * 0x2C1B3C6D;
    return (((h ^ (h >>> 13)) * 0x297A2D39) >> 16) / 32768.0;
  }

  /** The texture, moving by so many pixels a frame. */
  public static Clip pan(int width, int height, int count, double dx, double dy) {
    return paint(width, height, count, (plane, x, y, n) -> texture(plane, x + dx * n, y + dy * n));
  }

  /** A pan with a box that crosses it, hard stripes, a flat patch and noise. */
  public static Clip busy(int width, int height, int count, int noise, Random random) {
    double dx = random.nextGaussian() * 4;
    double dy = random.nextGaussian() * 3;
    int slant = random.nextInt(5) - 2;
    return paint(
        width,
        height,
        count,
        (plane, x, y, n) -> {
          int grain = random.nextInt(2 * noise + 1) - noise;
          int boxX = x - 5 - 3 * n;
          int boxY = y - 3 - n;
          if (Math.floorMod(boxX, 61) < 21 && Math.floorMod(boxY, 47) < 19) {
            return texture(plane, boxX + 900, boxY) + grain;
          }
          if (y > height * 3 / 4) {
            return x < width / 2
                ? ((x + slant * y + n * n) / 5 & 1) * 255
                : 40 + 20 * (n % 3) + x / 4;
          }
          return texture(plane, x + dx * n, y + dy * n) + grain;
        });
  }

  /** The start of a real video from the test data, through an FFmpeg filter such as "null". */
  public static Clip real(String name, int count, String filter) throws IOException {
    String file = TestData.path(name).toString();
    byte[] y4m =
        Ffmpeg.run(
            "-i",
            file,
            "-an",
            "-vf",
            filter + ",format=yuv420p",
            "-fps_mode",
            "passthrough",
            "-frames:v",
            "" + count,
            "-f",
            "yuv4mpegpipe",
            "-");
    int at = 0;
    while (y4m[at] != '\n') {
      at++;
    }
    String[] header = new String(y4m, 0, at++, StandardCharsets.US_ASCII).split(" ", -1);
    int width = Integer.parseInt(header[1].substring(1));
    int height = Integer.parseInt(header[2].substring(1));
    int size = width * height * 3 / 2;
    List<byte[]> frames = new ArrayList<>();
    for (int marker = "FRAME\n".length(); at < y4m.length; at += marker + size) {
      frames.add(Arrays.copyOfRange(y4m, at + marker, at + marker + size));
    }
    return new Clip(width, height, frames);
  }

  /** This clip and then another of the same size. */
  public Clip then(Clip next) {
    List<byte[]> both = new ArrayList<>(frames);
    both.addAll(next.frames);
    return new Clip(width, height, both);
  }

  /** Played forwards and backwards until there are so many frames. */
  public Clip bounced(int count) {
    List<byte[]> all = new ArrayList<>();
    int period = 2 * frames.size() - 2;
    for (int n = 0; n < count; n++) {
      all.add(frames.get(Math.min(n % period, period - n % period)));
    }
    return new Clip(width, height, all);
  }

  public EncoderConfig.Builder config() {
    return EncoderConfig.builder(width, height);
  }
}
