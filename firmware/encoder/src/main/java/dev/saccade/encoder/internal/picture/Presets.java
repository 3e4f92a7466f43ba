package dev.saccade.encoder.internal.picture;

import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.Preset;
import dev.saccade.encoder.Tool;
import java.util.EnumSet;
import java.util.Set;

/** All that a preset means: its tools, and its {@link Tuning} in one block. */
final class Presets {
  private Presets() {}

  static Set<Tool> tools(Preset preset) {
    Set<Tool> tools =
        EnumSet.of(
            Tool.CABAC,
            Tool.TRANSFORM_8X8,
            Tool.INTRA_4X4,
            Tool.DEBLOCK,
            Tool.EARLY_EXIT,
            Tool.FAST_MODE_DECISION,
            Tool.DECIMATE,
            Tool.TRELLIS,
            Tool.QP_CASCADE,
            Tool.LASTING_BACKGROUND,
            Tool.ADAPTIVE_QUANTISATION);
    if (preset == Preset.FAST) {
      tools.add(Tool.DISPOSABLE_FRAMES);
    } else {
      tools.addAll(
          EnumSet.of(
              Tool.PARTITIONS, Tool.PREPASS, Tool.SCENE_CUT, Tool.SATD, Tool.SECOND_REFERENCE));
    }
    if (preset == Preset.QUALITY) {
      tools.addAll(EnumSet.of(Tool.B_FRAMES, Tool.RD_DECISION));
    }
    return tools;
  }

  /** Each step down in effort takes the next cheaper preset's tuning. */
  static Tuning tuning(Preset preset, int effort) {
    if (effort == 0) {
      return hasty();
    }
    boolean full = effort == Encoder.FULL_EFFORT;
    return switch (preset) {
      case FAST -> fast();
      case BALANCED -> full ? balanced() : fast();
      case QUALITY -> full ? quality() : tuning(Preset.BALANCED, effort + 1);
    };
  }

  /** Below the fast preset, for a board that cannot keep up. */
  private static Tuning hasty() {
    Tuning hasty = new Tuning();
    hasty.bitPrice = 105;
    hasty.masking = 10;
    hasty.chromaShare = 0;
    hasty.movingFloor = 16;
    hasty.movingShare = 116;
    hasty.usualHeirs = 512;
    hasty.sureSkipBits = 160;
    hasty.calmSkipBits = 260;
    hasty.emptySkipBits = 160;
    hasty.stillSkipBits = 800;
    hasty.exitBeforeLowResolution = 28;
    hasty.exitBeforeFullPixel = 28;
    hasty.exitBeforeHalfPixel = 40;
    hasty.roughSad = true;
    hasty.searchesEachPredictor = false;
    hasty.fractionLead = 16;
    hasty.quarterRounds = 1;
    hasty.partitionRounds = 1;
    hasty.partitionSteps = 160;
    hasty.quartersFirst = false;
    hasty.refinesPairs = false;
    hasty.freeClose = 0;
    hasty.exactHeaderBits = false;
    hasty.intraBits = 400;
    hasty.intraBesideBits = 150;
    hasty.flatShare = 0;
    hasty.intraHope = 16;
    hasty.intra4x4Bits = 900;
    hasty.planeMode = false;
    hasty.allIntraModes = false;
    hasty.quietLuma = 64;
    hasty.quietChroma = 40;
    hasty.interLevelPrice = 25;
    hasty.interZoneBits = 18;
    hasty.intraZoneBits = 16;
    hasty.inter4x4Coefficients = Tuning.NEVER;
    hasty.transformsClose = 0;
    return hasty;
  }

  private static Tuning fast() {
    Tuning fast = new Tuning();
    fast.bitPrice = 105;
    fast.masking = 10;
    fast.chromaShare = 0;
    fast.movingFloor = 16;
    fast.movingShare = 124;
    fast.usualHeirs = 512;
    fast.sureSkipBits = 110;
    fast.calmSkipBits = 190;
    fast.emptySkipBits = 110;
    fast.stillSkipBits = 600;
    fast.exitBeforeLowResolution = 16;
    fast.exitBeforeFullPixel = 16;
    fast.exitBeforeHalfPixel = 20;
    fast.roughSad = true;
    fast.searchesEachPredictor = false;
    fast.fractionLead = 19;
    fast.quarterRounds = 2;
    fast.partitionRounds = 1;
    fast.partitionSteps = 130;
    fast.quartersFirst = false;
    fast.refinesPairs = false;
    fast.freeClose = 0;
    fast.exactHeaderBits = false;
    fast.intraBits = 400;
    fast.intraBesideBits = 150;
    fast.flatShare = 22;
    fast.intraHope = 16;
    fast.intra4x4Bits = 900;
    fast.planeMode = false;
    fast.allIntraModes = false;
    fast.quietLuma = 40;
    fast.quietChroma = 36;
    fast.interLevelPrice = 25;
    fast.interZoneBits = 14;
    fast.intraZoneBits = 15;
    fast.inter4x4Coefficients = 22;
    fast.transformsClose = 0;
    return fast;
  }

  private static Tuning balanced() {
    Tuning balanced = new Tuning();
    balanced.bitPrice = 105;
    balanced.masking = 10;
    balanced.chromaShare = 1;
    balanced.movingFloor = 11;
    balanced.movingShare = 124;
    balanced.usualHeirs = 512;
    balanced.sureSkipBits = 60;
    balanced.calmSkipBits = 120;
    balanced.emptySkipBits = 90;
    balanced.stillSkipBits = 400;
    balanced.exitBeforeLowResolution = 18;
    balanced.exitBeforeFullPixel = 18;
    balanced.exitBeforeHalfPixel = 22;
    balanced.roughSad = false;
    balanced.searchesEachPredictor = false;
    balanced.fractionLead = 18;
    balanced.quarterRounds = 2;
    balanced.partitionRounds = 1;
    balanced.partitionSteps = 105;
    balanced.quartersFirst = false;
    balanced.refinesPairs = false;
    balanced.freeClose = 0;
    balanced.exactHeaderBits = false;
    balanced.intraBits = 160;
    balanced.intraBesideBits = 50;
    balanced.flatShare = 28;
    balanced.intraHope = 20;
    balanced.intra4x4Bits = 400;
    balanced.planeMode = false;
    balanced.allIntraModes = false;
    balanced.quietLuma = 28;
    balanced.quietChroma = 16;
    balanced.interLevelPrice = 23;
    balanced.interZoneBits = 14;
    balanced.intraZoneBits = 14;
    balanced.inter4x4Coefficients = 12;
    balanced.transformsClose = 0;
    return balanced;
  }

  private static Tuning quality() {
    Tuning quality = new Tuning();
    quality.bitPrice = 85;
    quality.masking = 12;
    quality.chromaShare = 2;
    quality.movingFloor = 6;
    quality.movingShare = 128;
    quality.usualHeirs = 128;
    quality.sureSkipBits = 10;
    quality.calmSkipBits = 10;
    quality.emptySkipBits = 16;
    quality.stillSkipBits = 40;
    quality.exitBeforeLowResolution = 6;
    quality.exitBeforeFullPixel = 8;
    quality.exitBeforeHalfPixel = 10;
    quality.roughSad = false;
    quality.searchesEachPredictor = true;
    quality.fractionLead = 19;
    quality.quarterRounds = 3;
    quality.partitionRounds = 2;
    quality.partitionSteps = 40;
    quality.quartersFirst = true;
    quality.refinesPairs = true;
    quality.freeClose = 20;
    quality.exactHeaderBits = true;
    quality.intraBits = 12;
    quality.intraBesideBits = 0;
    quality.flatShare = 28;
    quality.intraHope = 24;
    quality.intra4x4Bits = 50;
    quality.planeMode = true;
    quality.allIntraModes = true;
    quality.quietLuma = 11;
    quality.quietChroma = 9;
    quality.interLevelPrice = 19;
    quality.interZoneBits = 12;
    quality.intraZoneBits = 12;
    quality.inter4x4Coefficients = 0;
    quality.transformsClose = 6;
    return quality;
  }
}
