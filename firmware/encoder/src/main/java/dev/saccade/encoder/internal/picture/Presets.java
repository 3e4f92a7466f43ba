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
    hasty.emptySkipBits = 800;
    hasty.stillSkipBits = 800;
    hasty.exitBeforeLowResolution = 28;
    hasty.exitBeforeFullPixel = 28;
    hasty.exitBeforeHalfPixel = 40;
    hasty.roughSad = true;
    hasty.searchesEachPredictor = false;
    hasty.fractionLead = 16;
    hasty.quarterRounds = 1;
    hasty.partitionRounds = 1;
    hasty.partitionSteps = 100;
    hasty.refinesPairs = false;
    hasty.freeClose = 0;
    hasty.exactHeaderBits = false;
    hasty.intraBits = 400;
    hasty.intraBesideBits = 150;
    hasty.flatShare = 0;
    hasty.intraHope = 16;
    hasty.intra4x4Bits = 600;
    hasty.planeMode = false;
    hasty.allIntraModes = false;
    hasty.inter4x4Bits = Tuning.NEVER;
    hasty.quietLuma = 64;
    hasty.quietChroma = 40;
    hasty.wideDeadZone = true;
    hasty.interLevelPrice = 25;
    return hasty;
  }

  private static Tuning fast() {
    Tuning fast = new Tuning();
    fast.bitPrice = 105;
    fast.masking = 10;
    fast.chromaShare = 0;
    fast.movingFloor = 16;
    fast.movingShare = 116;
    fast.usualHeirs = 512;
    fast.sureSkipBits = 75;
    fast.emptySkipBits = 600;
    fast.stillSkipBits = 600;
    fast.exitBeforeLowResolution = 16;
    fast.exitBeforeFullPixel = 16;
    fast.exitBeforeHalfPixel = 20;
    fast.roughSad = true;
    fast.searchesEachPredictor = false;
    fast.fractionLead = 19;
    fast.quarterRounds = 2;
    fast.partitionRounds = 1;
    fast.partitionSteps = 80;
    fast.refinesPairs = false;
    fast.freeClose = 20;
    fast.exactHeaderBits = false;
    fast.intraBits = 150;
    fast.intraBesideBits = 50;
    fast.flatShare = 24;
    fast.intraHope = 18;
    fast.intra4x4Bits = 450;
    fast.planeMode = false;
    fast.allIntraModes = false;
    fast.inter4x4Bits = 60;
    fast.quietLuma = 40;
    fast.quietChroma = 20;
    fast.wideDeadZone = true;
    fast.interLevelPrice = 25;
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
    balanced.sureSkipBits = 36;
    balanced.emptySkipBits = 200;
    balanced.stillSkipBits = 400;
    balanced.exitBeforeLowResolution = 12;
    balanced.exitBeforeFullPixel = 14;
    balanced.exitBeforeHalfPixel = 16;
    balanced.roughSad = false;
    balanced.searchesEachPredictor = false;
    balanced.fractionLead = 21;
    balanced.quarterRounds = 2;
    balanced.partitionRounds = 1;
    balanced.partitionSteps = 70;
    balanced.refinesPairs = false;
    balanced.freeClose = 20;
    balanced.exactHeaderBits = false;
    balanced.intraBits = 45;
    balanced.intraBesideBits = 10;
    balanced.flatShare = 28;
    balanced.intraHope = 24;
    balanced.intra4x4Bits = 100;
    balanced.planeMode = true;
    balanced.allIntraModes = false;
    balanced.inter4x4Bits = 24;
    balanced.quietLuma = 22;
    balanced.quietChroma = 16;
    balanced.wideDeadZone = false;
    balanced.interLevelPrice = 23;
    return balanced;
  }

  private static Tuning quality() {
    Tuning quality = new Tuning();
    quality.bitPrice = 100;
    quality.masking = 12;
    quality.chromaShare = 3;
    quality.movingFloor = 6;
    quality.movingShare = 128;
    quality.usualHeirs = 256;
    quality.sureSkipBits = 10;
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
    quality.inter4x4Bits = 0;
    quality.quietLuma = 11;
    quality.quietChroma = 9;
    quality.wideDeadZone = false;
    quality.interLevelPrice = 19;
    return quality;
  }
}
