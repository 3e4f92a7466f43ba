package dev.saccade.hal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.saccade.hal.VideoFormat.Matrix;
import org.junit.jupiter.api.Test;

class VideoFormatTest {
  private static final ColorTags HLG = new ColorTags(9, 18, 9);

  @Test
  void aMatrixAloneMeansSquarePixelsAndItsUsualColours() {
    VideoFormat format = new VideoFormat(16, 8, 30, 1, true, Matrix.BT601);

    assertEquals(new ColorTags(6, 6, 6), format.color());
    assertEquals(PixelAspect.SQUARE, format.pixelAspect());
    assertEquals(Matrix.UNSPECIFIED, format.withColor(HLG).matrix());
  }

  @Test
  void aQuarterTurnInvertsThePixelAndACropKeepsIt() {
    VideoFormat wide =
        VideoFormat.of(16, 8, 30).withColor(HLG).withPixelAspect(new PixelAspect(40, 22));

    assertEquals(
        new VideoFormat(8, 16, 30, 1, false, Matrix.UNSPECIFIED, HLG, new PixelAspect(11, 20)),
        wide.quarterTurned());
    assertEquals(
        new VideoFormat(4, 2, 30, 1, false, Matrix.UNSPECIFIED, HLG, new PixelAspect(20, 11)),
        wide.withSize(4, 2));
  }

  @Test
  void anAspectWithLargeTermsIsRoundedToSixteenBits() {
    assertEquals(new PixelAspect(3, 2), new PixelAspect(3_000_001, 2_000_000));
  }
}
