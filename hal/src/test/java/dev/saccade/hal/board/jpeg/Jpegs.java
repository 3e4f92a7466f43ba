package dev.saccade.hal.board.jpeg;

import dev.saccade.fixtures.Ffmpeg;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** JPEG frames made and decoded by FFmpeg. */
public final class Jpegs {
  private Jpegs() {}

  /**
   * A noisy test card; {@code huffman} is {@code default} (annex K's tables) or {@code optimal}.
   */
  public static byte[] encode(int width, int height, String pixels, String huffman, int quality)
      throws IOException {
    return Ffmpeg.run(
        "-f lavfi -i testsrc2=s=%dx%d,noise=alls=20 -frames:v 1 -pix_fmt %s -huffman %s -qmin 1 -q:v %d -f mjpeg -"
            .formatted(width, height, pixels, huffman, quality)
            .split(" ", -1));
  }

  /** The planes as they are coded, with no change of range or sampling. */
  public static byte[] decode(byte[] jpeg, Path folder) throws IOException {
    Path file = Files.write(folder.resolve("frame.jpg"), jpeg);
    return Ffmpeg.run("-i", file.toString(), "-f", "rawvideo", "-");
  }

  /** The frame as most USB cameras send it. */
  public static byte[] withoutHuffmanTables(byte[] jpeg) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(jpeg, 0, 2);
    int at = 2;
    while (jpeg[at + 1] != (byte) 0xda) {
      int length = 2 + ((jpeg[at + 2] & 0xff) << 8 | (jpeg[at + 3] & 0xff));
      if (jpeg[at + 1] != (byte) 0xc4) {
        out.write(jpeg, at, length);
      }
      at += length;
    }
    out.write(jpeg, at, jpeg.length - at);
    return out.toByteArray();
  }
}
