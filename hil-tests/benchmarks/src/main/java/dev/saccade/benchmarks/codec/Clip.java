package dev.saccade.benchmarks.codec;

import dev.saccade.config.InputException;
import dev.saccade.hal.Camera;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.replay.Recording;
import dev.saccade.hal.video.Y4mWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Frames held in memory as packed I420, so that reading them costs no encoder anything. */
record Clip(String name, int width, int height, List<byte[]> frames) {
  /** Every clip is coded as if it had this rate. */
  static final int FPS = 30;

  static Clip load(Path file, int maxFrames) throws IOException {
    List<byte[]> frames = new ArrayList<>();
    VideoFormat format = read(file, maxFrames, frame -> frames.add(frame.clone()));
    if (frames.size() < 2) {
      throw new InputException(file + " gave fewer than two frames; use a longer clip");
    }
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    return new Clip(name, format.width(), format.height(), frames);
  }

  /** Hands a video's first frames to {@code sink}, in one reused array. */
  static VideoFormat read(Path file, int maxFrames, Consumer<byte[]> sink) throws IOException {
    try (Camera camera = Recording.open(file).sensors().openCamera()) {
      Frame frame = new Frame(camera.format());
      for (int i = 0; i < maxFrames && camera.read(frame); i++) {
        sink.accept(frame.data());
      }
      return camera.format();
    }
  }

  /** Played forwards and backwards, with no cut, until there are so many frames. */
  Clip bounced(int count) {
    int period = 2 * frames.size() - 2;
    return new Clip(
        name,
        width,
        height,
        IntStream.range(0, count)
            .mapToObj(n -> frames.get(Math.min(n % period, period - n % period)))
            .toList());
  }

  void writeY4m(Path file, int plays) throws IOException {
    try (Y4mWriter out =
        new Y4mWriter(Files.newOutputStream(file), VideoFormat.of(width, height, FPS))) {
      for (int i = 0; i < plays * frames.size(); i++) {
        out.write(frames.get(i % frames.size()));
      }
    }
  }

  /** The same content at another size: cut off, or repeated in mirror image, but never scaled. */
  Clip tiledTo(int newWidth, int newHeight) {
    return new Clip(
        name,
        newWidth,
        newHeight,
        frames.stream().map(frame -> tile(frame, newWidth, newHeight)).toList());
  }

  private byte[] tile(byte[] frame, int newWidth, int newHeight) {
    byte[] tiled = new byte[newWidth * newHeight * 3 / 2];
    int from = 0;
    int to = 0;
    for (int shift : new int[] {0, 1, 1}) {
      int planeWidth = width >> shift;
      int planeHeight = height >> shift;
      for (int y = 0; y < newHeight >> shift; y++) {
        for (int x = 0; x < newWidth >> shift; x++) {
          tiled[to++] = frame[from + reflect(y, planeHeight) * planeWidth + reflect(x, planeWidth)];
        }
      }
      from += planeWidth * planeHeight;
    }
    return tiled;
  }

  /** Counts 0 up to {@code length - 1}, back down, and so on. */
  static int reflect(int index, int length) {
    int phase = index % (2 * length);
    return phase < length ? phase : 2 * length - 1 - phase;
  }
}
