package dev.saccade.hal.video;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.config.InputException;
import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.ColorTags;
import dev.saccade.hal.PixelAspect;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.VideoFormat.Matrix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VideoFilesTest {
  private static final int FRAME_BYTES = 16 * 8 * 3 / 2;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final List<String> warnings = new ArrayList<>();
  private VideoFormat format;

  @ParameterizedTest
  @CsvSource({"780,360,832", "2028,1520,2048", "64,48,64"})
  void paddedRawFramesReadAsPackedOnes(int width, int height, int stride) throws IOException {
    byte[] packed = noise(2 * width * height * 3 / 2);
    ByteArrayOutputStream padded = new ByteArrayOutputStream();
    for (int row = 0, at = 0; row < 4 * height; row++) {
      int shrink = row / height % 2 + 1;
      padded.write(packed, at, width / shrink);
      padded.write(noise((stride - width) / shrink));
      at += width / shrink;
    }
    Path file = Files.write(folder.resolve("a.yuv"), padded.toByteArray());

    assertArrayEquals(packed, read(file, new RawLayout(VideoFormat.of(width, height, 30), stride)));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aFileCutInsideAFrameKeepsTheWholeOnesAndNamesTheCut() throws IOException {
    byte[] frames = noise(3 * FRAME_BYTES);
    byte[] whole = y4m("W16 H8 F30:1", "FRAME\n", frames);
    for (int missing = 1; missing < FRAME_BYTES + "FRAME\n".length(); missing++) {
      warnings.clear();
      Path cut = Files.write(folder.resolve("a.y4m"), Arrays.copyOf(whole, whole.length - missing));

      assertArrayEquals(Arrays.copyOf(frames, 2 * FRAME_BYTES), read(cut, null));
      assertTrue(warnings.getFirst().contains("cut inside frame 3"), warnings.toString());
    }
    warnings.clear();
    Path raw = Files.write(folder.resolve("a.yuv"), Arrays.copyOf(frames, frames.length - 5));
    assertEquals(2 * FRAME_BYTES, read(raw, new RawLayout(VideoFormat.of(16, 8, 30), 16)).length);
    assertTrue(warnings.getFirst().contains("cut inside frame 3"), warnings.toString());
  }

  @Test
  void aLongHeaderWithExtensionsAndNoColourTagIsRead() throws IOException {
    byte[] frames = noise(2 * FRAME_BYTES);
    String tags = "W16 H8 F30000:1001 Ip A1:1 XYSCSS=420JPEG XNOTE=" + "x".repeat(300);
    Path file = folder.resolve("a.y4m");
    Files.write(file, y4m(tags + " XCOLORRANGE=FULL", "FRAME Ip XTIME=1\n", frames));

    assertArrayEquals(frames, read(file, null));
    assertEquals(new VideoFormat(16, 8, 30000, 1001, true, Matrix.UNSPECIFIED), format);
  }

  @ParameterizedTest
  @CsvSource({
    "W16 H8 C422, 422",
    "W16 H8 C420p10, 420p10",
    "W16 H8 Cmono, mono",
    "W15 H8, even",
    "W0 H8, above zero",
    "W-2 H8, no width",
    "W99999999999 H8, no width",
    "W65536 H65536, limit",
    "W8192 H4096, limit",
    "H8, no size",
    "W16 H6, does not start with FRAME",
    "W160 H80, first frame"
  })
  void aBadHeaderIsNamed(String tags, String cause) throws IOException {
    Path file = Files.write(folder.resolve("a.y4m"), y4m(tags, "FRAME\n", noise(3 * FRAME_BYTES)));

    assertRefused(file, cause);
  }

  @Test
  void whatIsNoVideoIsNamed() throws IOException {
    assertRefused(folder.resolve("absent.mp4"), "does not exist");
    assertRefused(Files.createFile(folder.resolve("empty.y4m")), "is empty");
    assertRefused(Files.write(folder.resolve("a.yuv"), noise(500)), "--size");
    assertRefused(Files.write(folder.resolve("a.mp4"), noise(500)), "ffmpeg cannot read");
    Path sound = folder.resolve("a.wav");
    Ffmpeg.run("-f", "lavfi", "-i", "sine=d=0.1", sound.toString());
    assertRefused(sound, "no video stream");
  }

  @Test
  void whatWeWriteIsReadBackByUsAndByFfmpeg() throws IOException {
    VideoFormat written =
        new VideoFormat(
            16,
            8,
            30000,
            1001,
            true,
            Matrix.BT601,
            new ColorTags(5, 6, 5),
            new PixelAspect(16, 15));
    byte[] frame = noise(FRAME_BYTES);
    Path file = folder.resolve("a.y4m");
    try (Y4mWriter writer = new Y4mWriter(Files.newOutputStream(file), written)) {
      writer.write(frame);
    }

    assertArrayEquals(frame, read(file, null));
    assertEquals(written, format);
    assertArrayEquals(frame, Ffmpeg.run("-i", file.toString(), "-f", "rawvideo", "-"));
  }

  @Test
  void anUnevenFrameRateLosesAndRepeatsNoFrameAndKeepsItsRange() throws IOException {
    byte[] frames = noise(12 * FRAME_BYTES);
    Path source = Files.write(folder.resolve("a.y4m"), y4m("W16 H8 F25:1", "FRAME\n", frames));
    Path file = folder.resolve("-odd name: 1.mkv");
    String options =
        "-vf settb=1/1000,setpts=N*N*9 -enc_time_base 1/1000 -fps_mode passthrough -c:v ffv1"
            + " -color_range pc -colorspace bt709";
    List<String> arguments = new ArrayList<>(List.of("-i", source.toString()));
    arguments.addAll(List.of(options.split(" ")));
    arguments.add(file.toString());
    Ffmpeg.run(arguments.toArray(String[]::new));

    assertArrayEquals(frames, read(file, null));
    assertTrue(format.fullRange());
    assertEquals(Matrix.BT709, format.matrix());
    assertEquals(List.of(), warnings);
  }

  @Test
  void otherPixelFormatsAreConvertedOnTheWayThroughFfmpeg() throws IOException {
    Path file = folder.resolve("a.mkv");
    String source = "testsrc=s=32x16:r=10:d=0.5,format=yuv422p10";
    Ffmpeg.run("-f", "lavfi", "-i", source, "-c:v", "ffv1", file.toString());

    assertEquals(5 * 32 * 16 * 3 / 2, read(file, null).length);
    assertEquals(10, format.rateNumerator() / format.rateDenominator());
  }

  @ParameterizedTest
  @CsvSource({
    "bt2020, arib-std-b67, bt2020nc, 9, 18, 9, true",
    "bt2020, smpte2084, bt2020nc, 9, 16, 9, true",
    "smpte432, iec61966-2-1, bt709, 12, 13, 1, false",
    "bt470bg, gamma28, bt470bg, 5, 5, 5, false",
    "unknown, unknown, bt470bg, 6, 6, 6, false"
  })
  void colourTagsAndThePixelAspectAreCarried(
      String primaries, String transfer, String matrix, int p, int t, int m, boolean hdr)
      throws IOException {
    Path file = folder.resolve("a.mkv");
    String source = "-f lavfi -i testsrc=s=32x16:d=0.1,format=yuv420p10,setsar=20/11 -c:v ffv1";
    String tags =
        " -color_primaries %s -color_trc %s -colorspace %s ".formatted(primaries, transfer, matrix);
    Ffmpeg.run((source + tags + file).split(" "));
    read(file, null);

    assertEquals(new ColorTags(p, t, m), format.color());
    assertEquals(new PixelAspect(20, 11), format.pixelAspect());
    assertEquals(hdr, warnings.toString().contains("is HDR"), warnings.toString());
  }

  private void assertRefused(Path file, String cause) {
    String message = assertThrows(InputException.class, () -> read(file, null)).getMessage();
    assertTrue(message.contains(cause) && message.contains(file.toString()), message);
  }

  private byte[] read(Path file, RawLayout raw) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (VideoReader reader = VideoFiles.open(file, raw, warnings::add)) {
      format = reader.format();
      byte[] frame = new byte[format.frameBytes()];
      while (reader.read(frame)) {
        all.write(frame);
      }
    }
    return all.toByteArray();
  }

  private static byte[] y4m(String tags, String marker, byte[] frames) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(("YUV4MPEG2 " + tags + "\n").getBytes(US_ASCII));
    for (int at = 0; at < frames.length; at += FRAME_BYTES) {
      out.writeBytes(marker.getBytes(US_ASCII));
      out.write(frames, at, FRAME_BYTES);
    }
    return out.toByteArray();
  }

  private byte[] noise(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
