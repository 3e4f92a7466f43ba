package dev.saccade.encoder;

import static dev.saccade.encoder.EncodedFrame.Type.IDR;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeyFramesTest {
  private static final Clip STILL = Clip.pan(160, 96, 2, 0, 0).bounced(210);

  private static EncoderConfig.Builder thinLink(Preset preset, KeyFrames mode) {
    return STILL.config().preset(preset).bitrate(40).bufferMillis(300).keyint(20).keyFrames(mode);
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void onAThinLinkAdaptiveOnesWaitUntilTheLimit(Preset preset) throws IOException {
    Encoding periodic = Encoding.of(STILL, thinLink(preset, KeyFrames.PERIODIC));
    Encoding adaptive = Encoding.of(STILL, thinLink(preset, KeyFrames.ADAPTIVE));
    assertEquals(List.of(0L, 200L), adaptive.assertFfmpegAgrees("adaptive").indexesOf(IDR));
    assertTrue(adaptive.psnr() > periodic.psnr() + 2, adaptive.psnr() + " and " + periodic.psnr());
    assertTrue(periodic.frames().stream().filter(Encoding.Frame::starved).count() >= 8, "of ten");
  }

  @Test
  void whereTheyFitAdaptiveOnesComeAtTheInterval() {
    Clip clip = Clip.pan(96, 64, 45, 1.5, 0.5);
    Encoding encoding =
        Encoding.sizesOf(clip, clip.config().bitrate(100).keyint(20).keyFrames(KeyFrames.ADAPTIVE));
    assertEquals(List.of(0L, 20L, 40L), encoding.indexesOf(IDR));
    assertFalse(encoding.frames().stream().anyMatch(Encoding.Frame::starved));
  }

  @Test
  void aRequestIsNeverPutOff() {
    Encoding encoding =
        Encoding.of(
            STILL,
            thinLink(Preset.FAST, KeyFrames.ADAPTIVE),
            MotionHints.NONE,
            (encoder, n) -> {
              if (n == 50) {
                encoder.requestKeyFrame();
              }
            });
    assertEquals(List.of(0L, 50L), encoding.indexesOf(IDR));
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void aCutBringsAnAdaptiveOneInEveryPreset(Preset preset) throws IOException {
    Clip clip =
        Clip.pan(192, 128, 12, 1, 0)
            .then(Clip.paint(192, 128, 4, (plane, x, y, n) -> Clip.texture(plane, y + 500, x + n)));
    Encoding encoding =
        Encoding.of(clip, clip.config().preset(preset).keyFrames(KeyFrames.ADAPTIVE));
    assertEquals(List.of(0L, 12L), encoding.assertFfmpegAgrees("a cut").indexesOf(IDR));
  }
}
