package dev.saccade.encoder;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.fixtures.Ffmpeg;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;

/** A clip, encoded, with all that the encoder said of it. */
public final class Encoding {
  /** One frame; its vectors are x and y for each macroblock. */
  public record Frame(
      EncodedFrame.Type type,
      long index,
      int bytes,
      int qp,
      boolean starved,
      long points,
      List<Integer> vectors) {}

  private final Clip clip;
  private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
  private final TreeMap<Long, byte[]> reconstruction = new TreeMap<>();
  private final List<Frame> frames = new ArrayList<>();

  private Encoding(Clip clip) {
    this.clip = clip;
  }

  /** Keeps no pictures and no vectors, for a long clip. */
  public static Encoding sizesOf(Clip clip, EncoderConfig.Builder config) {
    Encoding encoding = new Encoding(clip);
    return encoding.run(
        Encoder.open(config.build(), frame -> encoding.note(frame, List.of())), (encoder, n) -> {});
  }

  public static Encoding of(Clip clip, EncoderConfig.Builder config) {
    return of(clip, config, MotionHints.NONE, (encoder, n) -> {});
  }

  /** Timestamps are frame numbers. {@code before} runs ahead of each frame. */
  public static Encoding of(
      Clip clip, EncoderConfig.Builder config, MotionHints hints, ObjIntConsumer<Encoder> before) {
    Encoding encoding = new Encoding(clip);
    return encoding.run(Encoder.open(config.build(), hints, encoding::add), before);
  }

  private Encoding run(Encoder encoder, ObjIntConsumer<Encoder> before) {
    try (encoder) {
      for (int n = 0; n < clip.frames().size(); n++) {
        before.accept(encoder, n);
        encoder.encode(Picture.ofI420(clip.frames().get(n), clip.width(), clip.height()), n);
      }
    }
    return this;
  }

  private void note(EncodedFrame frame, List<Integer> vectors) {
    stream.write(frame.data(), 0, frame.length());
    frames.add(
        new Frame(
            frame.type(),
            frame.displayIndex(),
            frame.length(),
            frame.qp(),
            frame.starved(),
            frame.searchPoints(),
            vectors));
  }

  private void add(EncodedFrame frame) {
    MotionField motion = frame.motion();
    List<Integer> vectors = new ArrayList<>();
    for (int i = 0; i < motion.widthInMacroblocks() * motion.heightInMacroblocks(); i++) {
      vectors.add(motion.x(i));
      vectors.add(motion.y(i));
    }
    note(frame, vectors);
    if (frame.type() != EncodedFrame.Type.SKIPPED) {
      byte[] picture = new byte[clip.frames().getFirst().length];
      frame.copyReconstruction(picture);
      reconstruction.put(frame.displayIndex(), picture);
    }
  }

  public byte[] stream() {
    return stream.toByteArray();
  }

  public int bytes() {
    return stream.size();
  }

  /** In coding order. */
  public List<Frame> frames() {
    return frames;
  }

  public List<Long> indexesOf(EncodedFrame.Type type) {
    return frames.stream().filter(frame -> frame.type() == type).map(Frame::index).toList();
  }

  public long searchPoints() {
    return frames.stream().mapToLong(Frame::points).sum();
  }

  /** Over all planes of the frames that were sent. */
  public double psnr() {
    double error = 0;
    double samples = 0;
    for (var entry : reconstruction.entrySet()) {
      byte[] source = clip.frames().get(entry.getKey().intValue());
      for (int i = 0; i < source.length; i++, samples++) {
        int difference = (source[i] & 255) - (entry.getValue()[i] & 255);
        error += difference * difference;
      }
    }
    return 10 * Math.log10(255 * 255 * samples / error);
  }

  /** The mean squared luma error in a band of rows, over the frames that were sent. */
  public double error(int top, int bottom) {
    double error = 0;
    for (var entry : reconstruction.entrySet()) {
      byte[] source = clip.frames().get(entry.getKey().intValue());
      for (int i = top * clip.width(); i < bottom * clip.width(); i++) {
        error += Math.pow((source[i] & 255) - (entry.getValue()[i] & 255), 2);
      }
    }
    return error / reconstruction.size() / (bottom - top) / clip.width();
  }

  /** Bytes, corrected to a common quality at the usual 20% for each dB. */
  public double cost() {
    return bytes() * Math.pow(1.2, 40 - psnr());
  }

  public Encoding assertFfmpegAgrees(String what) throws IOException {
    return assertDecodedAs(Ffmpeg.decode(stream()), what);
  }

  public Encoding assertDecodedAs(byte[] decoded, String what) {
    int size = clip.frames().getFirst().length;
    assertEquals((long) size * reconstruction.size(), decoded.length, "decoded bytes of " + what);
    int at = 0;
    for (var entry : reconstruction.entrySet()) {
      int first = Arrays.mismatch(entry.getValue(), 0, size, decoded, at, at + size);
      assertEquals(-1, first, "first wrong sample in frame " + entry.getKey() + " of " + what);
      at += size;
    }
    return this;
  }
}
