package dev.saccade.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.saccade.fixtures.Ffmpeg;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JpegTest {
  @TempDir Path folder;

  private String save(byte[] jpeg) throws IOException {
    return Files.write(folder.resolve("snapshot.jpg"), jpeg).toString();
  }

  @ParameterizedTest
  @CsvSource({"BT601,bt601,tv", "BT601,bt601,pc", "BT709,bt709,tv", "BT709,bt709,pc"})
  void keepsTheColourOfEachRangeAndMatrix(VideoFormat.Matrix matrix, String name, String range)
      throws IOException {
    String source =
        "color=0xd04020:64x48,format=rgb24,scale=out_color_matrix=%s:out_range=%s,format=yuv420p"
            .formatted(name, range);
    byte[] i420 = Ffmpeg.run("-f", "lavfi", "-i", source, "-frames:v", "1", "-f", "rawvideo", "-");
    Frame frame = new Frame(new VideoFormat(64, 48, 30, 1, range.equals("pc"), matrix));
    System.arraycopy(i420, 0, frame.data(), 0, i420.length);

    String file = save(Jpeg.of(frame, 100_000));

    byte[] rgb = Ffmpeg.run("-i", file, "-pix_fmt", "rgb24", "-f", "rawvideo", "-");
    assertEquals(64 * 48 * 3, rgb.length);
    assertEquals(0xd0, rgb[0] & 0xff, 4.0);
    assertEquals(0x40, rgb[1] & 0xff, 4.0);
    assertEquals(0x20, rgb[2] & 0xff, 4.0);
  }

  @Test
  void shrinksANoisyPictureUntilItFitsOneMessage() throws IOException {
    Frame frame = new Frame(VideoFormat.of(642, 482, 30));
    new Random(1).nextBytes(frame.data());

    byte[] jpeg = Jpeg.of(frame, 60_000);

    assertTrue(jpeg.length <= 60_000);
    String size = Ffmpeg.probe("-show_entries", "stream=width,height", "-of", "csv", save(jpeg));
    assertEquals("stream,321,241", size.strip());
  }

  @Test
  void namesTheSettingWhenNothingFits() {
    Frame frame = new Frame(VideoFormat.of(64, 48, 30));
    IOException e = assertThrows(IOException.class, () -> Jpeg.of(frame, 100));
    assertTrue(e.getMessage().contains("mqtt.max_payload_bytes"));
  }
}
