package dev.saccade.hal.board.jpeg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Node;

class JpegDecoderTest {
  private static final int WIDTH = 100;
  private static final int HEIGHT = 76;

  @TempDir Path folder;
  private final JpegDecoder decoder = new JpegDecoder(WIDTH, HEIGHT);

  @ParameterizedTest
  @CsvSource({
    "yuvj420p,optimal,1,1,1",
    "yuvj420p,default,20,1,1",
    "yuvj422p,default,3,1,2",
    "yuvj444p,optimal,3,2,2"
  })
  void everySampleIsWithinOneOfFfmpegs(
      String pixels, String huffman, int quality, int across, int down) throws Exception {
    byte[] jpeg = Jpegs.encode(WIDTH, HEIGHT, pixels, huffman, quality);
    assertMatches(Jpegs.decode(jpeg, folder), across, down, decode(jpeg));
  }

  @ParameterizedTest
  @CsvSource({"smptebars,2", "mandelbrot,6", "rgbtestsrc,1"})
  void flatAndSmoothBlocksAreAsExact(String source, int quality) throws Exception {
    byte[] jpeg =
        Ffmpeg.run(
            "-f lavfi -i %s=s=%dx%d -frames:v 1 -pix_fmt yuvj422p -qmin 1 -q:v %d -f mjpeg -"
                .formatted(source, WIDTH, HEIGHT, quality)
                .split(" ", -1));
    assertMatches(Jpegs.decode(jpeg, folder), 1, 2, decode(jpeg));
  }

  @Test
  void aFrameWithoutHuffmanTablesUsesTheStandardOnesEvenAfterAFrameWithItsOwn() throws Exception {
    byte[] whole = Jpegs.encode(WIDTH, HEIGHT, "yuvj422p", "default", 3);
    byte[] bare = Jpegs.withoutHuffmanTables(whole);
    assertTrue(bare.length < whole.length - 400);
    byte[] expected = decode(whole);

    decode(Jpegs.encode(WIDTH, HEIGHT, "yuvj422p", "optimal", 3));

    assertArrayEquals(expected, decode(bare));
  }

  @Test
  void restartMarkersAndTheCamerasForm422AreRead() throws Exception {
    byte[] jpeg = fromImageIo(BufferedImage.TYPE_3BYTE_BGR, false);
    assertMatches(Jpegs.decode(jpeg, folder), 1, 2, decode(jpeg));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "7, 0", "300, 85", "9, 255"})
  void strayBytesBeforeAMarkerAreSkipped(int count, int value) throws Exception {
    byte[] jpeg = fromImageIo(BufferedImage.TYPE_3BYTE_BGR, false);
    ByteArrayOutputStream littered = new ByteArrayOutputStream();
    for (int i = 0; i < jpeg.length; i++) {
      boolean restartOrScan =
          jpeg[i] == -1 && ((jpeg[i + 1] & 0xf8) == 0xd0 || jpeg[i + 1] == (byte) 0xda);
      for (int stray = 0; restartOrScan && stray < count; stray++) {
        littered.write(value);
      }
      littered.write(jpeg[i]);
    }

    assertTrue(littered.size() > jpeg.length + 20 * count);
    assertArrayEquals(decode(jpeg), decode(littered.toByteArray()));
  }

  @Test
  void aGreyFrameGetsNeutralChroma() throws Exception {
    byte[] jpeg = fromImageIo(BufferedImage.TYPE_BYTE_GRAY, false);
    byte[] expected = Jpegs.decode(jpeg, folder);
    byte[] actual = decode(jpeg);
    for (int i = 0; i < actual.length; i++) {
      boolean luma = i < WIDTH * HEIGHT;
      assertEquals(luma ? expected[i] & 0xff : 128, actual[i] & 0xff, luma ? 1.0 : 0.0);
    }
  }

  @Test
  void anotherSizeAndProgressiveCodingAreNamed() throws Exception {
    byte[] small = Jpegs.encode(64, 48, "yuvj420p", "default", 3);
    assertEquals(
        "it is 64x48, not 100x76",
        assertThrows(BadJpegException.class, () -> decode(small)).getMessage());
    byte[] progressive = fromImageIo(BufferedImage.TYPE_3BYTE_BGR, true);
    assertEquals(
        "it is not a baseline JPEG",
        assertThrows(BadJpegException.class, () -> decode(progressive)).getMessage());
  }

  @Test
  void everyCutFrameIsRefusedAndLeavesTheOutputAlone() throws Exception {
    byte[] jpeg = Jpegs.encode(WIDTH, HEIGHT, "yuvj422p", "default", 10);
    byte[] output = new byte[WIDTH * HEIGHT * 3 / 2];
    for (int length = 0; length < jpeg.length - 2; length += 7) {
      int cut = length;
      assertThrows(BadJpegException.class, () -> decoder.decode(jpeg, cut, output));
    }
    assertArrayEquals(new byte[output.length], output);
  }

  @Test
  void randomDamageNeverCrashesTheDecoderOrSpoilsTheNextFrame() throws Exception {
    byte[] jpeg = fromImageIo(BufferedImage.TYPE_3BYTE_BGR, false);
    byte[] expected = decode(jpeg);
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 3000; round++) {
      byte[] damaged = jpeg.clone();
      for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
        damaged[random.nextInt(round % 2 == 0 ? 640 : jpeg.length)] = (byte) random.nextInt();
      }
      try {
        decode(damaged);
      } catch (BadJpegException _) {
        refused++;
      }
      if (round % 100 == 0) {
        assertArrayEquals(expected, decode(jpeg));
      }
    }
    assertTrue(refused > 500, "refused " + refused);
  }

  private byte[] decode(byte[] jpeg) throws BadJpegException {
    byte[] output = new byte[WIDTH * HEIGHT * 3 / 2];
    decoder.decode(jpeg, jpeg.length, output);
    return output;
  }

  /** The reference's chroma has {@code across} by {@code down} samples for each of ours. */
  private static void assertMatches(byte[] reference, int across, int down, byte[] actual) {
    int luma = WIDTH * HEIGHT;
    int stride = WIDTH / 2 * across;
    assertEquals(luma + luma / 2 * across * down, reference.length);
    for (int i = 0; i < luma; i++) {
      assertEquals(reference[i] & 0xff, actual[i] & 0xff, 1.0);
    }
    for (int i = 0; i < luma / 2; i++) {
      int corner = luma + i / (WIDTH / 2) * down * stride + i % (WIDTH / 2) * across;
      double sum = 0;
      for (int j = 0; j < across * down; j++) {
        sum += reference[corner + j / across * stride + j % across] & 0xff;
      }
      assertEquals((double) Math.round(sum / (across * down)), actual[luma + i] & 0xff, 1.0);
    }
  }

  /** Noise, with luma sampled 2x1 and a restart marker after every third unit. */
  private static byte[] fromImageIo(int type, boolean progressive) throws IOException {
    BufferedImage image = new BufferedImage(WIDTH, HEIGHT, type);
    image.setRGB(0, 0, WIDTH, HEIGHT, new Random(2).ints(WIDTH * HEIGHT).toArray(), 0, WIDTH);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam parameters = writer.getDefaultWriteParam();
    IIOMetadata metadata = null;
    if (progressive) {
      parameters.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);
    } else {
      metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), parameters);
      IIOMetadataNode tree =
          (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
      ((IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0))
          .setAttribute("VsamplingFactor", "1");
      IIOMetadataNode restart = new IIOMetadataNode("dri");
      restart.setAttribute("interval", "3");
      Node markers = tree.getElementsByTagName("markerSequence").item(0);
      markers.insertBefore(restart, markers.getFirstChild());
      metadata.setFromTree(metadata.getNativeMetadataFormatName(), tree);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, metadata), parameters);
    }
    return bytes.toByteArray();
  }
}
