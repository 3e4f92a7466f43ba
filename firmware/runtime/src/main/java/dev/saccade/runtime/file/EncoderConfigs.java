package dev.saccade.runtime.file;

import dev.saccade.config.EncoderSettings;
import dev.saccade.config.InputException;
import dev.saccade.config.Messages;
import dev.saccade.config.Settings;
import dev.saccade.encoder.ColorMatrix;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.KeyFrames;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.Profile;
import dev.saccade.encoder.SearchMethod;
import dev.saccade.encoder.Tool;
import dev.saccade.hal.VideoFormat;

/** The one mapping from settings to the encoder's own, for files and for the live camera. */
public final class EncoderConfigs {
  private EncoderConfigs() {}

  /** What the encoder refuses is an {@link InputException}. */
  public static EncoderConfig of(Settings all, VideoFormat format) {
    EncoderSettings settings = all.encoder();
    EncoderConfig.Builder builder =
        EncoderConfig.builder(format.width(), format.height())
            .frameRate(format.rateNumerator(), format.rateDenominator())
            .color(format.fullRange(), ColorMatrix.valueOf(format.matrix().name()))
            .colorCodes(
                format.color().primaries(), format.color().transfer(), format.color().matrix())
            .pixelAspect(format.pixelAspect().width(), format.pixelAspect().height())
            .preset(Preset.valueOf(settings.preset().name()))
            .profile(Profile.valueOf(settings.profile().name()))
            .qpRange(settings.qpMin(), settings.qpMax())
            .bufferMillis(settings.bufferMs())
            .keyint(settings.keyint())
            .keyFrames(KeyFrames.valueOf(settings.keyFrames().name()))
            .threads(settings.threads())
            .kernels(kernels(all))
            .search(SearchMethod.valueOf(settings.search().name()));
    settings.tools().forEach((tool, on) -> builder.tool(Tool.valueOf(tool.name()), on));
    try {
      return switch (settings.rateControl()) {
        case QP -> builder.qp(settings.qp()).build();
        case BITRATE -> builder.bitrate(settings.bitrateKbps()).build();
        case CAPPED -> builder.cappedQuality(settings.qp(), settings.bitrateKbps()).build();
      };
    } catch (IllegalArgumentException e) {
      throw new InputException(Messages.reason(e), e);
    }
  }

  public static KernelChoice kernels(Settings settings) {
    return KernelChoice.valueOf(settings.encoder().kernels().name());
  }
}
