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

  /**
   * Each step down in effort takes the next cheaper preset's tuning.
   *
   * @param upper for the pictures between a cascade's anchors, whose errors the next anchor repairs
   */
  static Tuning tuning(Preset preset, int effort, boolean upper) {
    if (effort == 0) {
      return hasty();
    }
    boolean full = effort == Encoder.FULL_EFFORT;
    return switch (preset) {
      case FAST -> fast(upper);
      case BALANCED -> full ? balanced(upper) : fast(upper);
      case QUALITY -> full ? quality() : tuning(Preset.BALANCED, effort + 1, upper);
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
    hasty.briefPartitions = true;
    hasty.quartersLead = 10;
    hasty.secondReferenceSteps = 60;
    hasty.briefSecondReference = true;
    hasty.partitionSteps = 160;
    hasty.quartersFirst = false;
    hasty.refinesPairs = false;
    hasty.freeClose = 0;
    hasty.exactHeaderBits = false;
    hasty.intraBits = 400;
    hasty.intraBesideBits = 150;
    hasty.intraClose = 20;
    hasty.flatShare = 0;
    hasty.flatClose = 20;
    hasty.wholeClose = 12;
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

  private static Tuning fast(boolean upper) {
    Tuning fast = new Tuning();
    fast.bitPrice = 100;
    fast.masking = 12;
    fast.chromaShare = 1;
    fast.movingFloor = 9;
    fast.movingShare = 120;
    fast.usualHeirs = 540;
    fast.sureSkipBits = 100;
    fast.calmSkipBits = 390;
    fast.emptySkipBits = 110;
    fast.stillSkipBits = 640;
    fast.exitBeforeLowResolution = 16;
    fast.exitBeforeFullPixel = 16;
    fast.exitBeforeHalfPixel = 20;
    fast.roughSad = true;
    fast.searchesEachPredictor = false;
    fast.fractionLead = 22;
    fast.quarterRounds = 4;
    fast.partitionRounds = 1;
    fast.briefPartitions = true;
    fast.quartersLead = 10;
    fast.secondReferenceSteps = 55;
    fast.briefSecondReference = true;
    fast.partitionSteps = 130;
    fast.quartersFirst = false;
    fast.refinesPairs = false;
    fast.freeClose = 0;
    fast.exactHeaderBits = false;
    fast.intraBits = 450;
    fast.intraBesideBits = 200;
    fast.intraClose = 20;
    fast.flatShare = 20;
    fast.flatClose = 26;
    fast.wholeClose = 16;
    fast.intraHope = 18;
    fast.intra4x4Bits = 1500;
    fast.planeMode = false;
    fast.allIntraModes = false;
    fast.quietLuma = 34;
    fast.quietChroma = 27;
    fast.interLevelPrice = 19;
    fast.interZoneBits = 13;
    fast.intraZoneBits = 11;
    fast.inter4x4Coefficients = 40;
    fast.transformsClose = 0;
    if (upper) {
      fast.bitPrice = 115;
      fast.calmSkipBits = 200;
      fast.stillSkipBits = 1200;
      fast.exitBeforeHalfPixel = 12;
      fast.fractionLead = 19;
      fast.intraBits = 300;
      fast.intraBesideBits = 125;
      fast.quietLuma = 72;
      fast.quietChroma = 44;
      fast.interLevelPrice = 17;
      fast.inter4x4Coefficients = 32;
    }
    return fast;
  }

  private static Tuning balanced(boolean upper) {
    Tuning balanced = new Tuning();
    balanced.bitPrice = 92;
    balanced.masking = 12;
    balanced.chromaShare = 3;
    balanced.movingFloor = 8;
    balanced.movingShare = 121;
    balanced.usualHeirs = 430;
    balanced.sureSkipBits = 45;
    balanced.calmSkipBits = 300;
    balanced.emptySkipBits = 110;
    balanced.stillSkipBits = 500;
    balanced.exitBeforeLowResolution = 16;
    balanced.exitBeforeFullPixel = 20;
    balanced.exitBeforeHalfPixel = 21;
    balanced.roughSad = false;
    balanced.searchesEachPredictor = false;
    balanced.fractionLead = 17;
    balanced.quarterRounds = 4;
    balanced.partitionRounds = 2;
    balanced.briefPartitions = true;
    balanced.quartersLead = 10;
    balanced.secondReferenceSteps = 35;
    balanced.briefSecondReference = false;
    balanced.partitionSteps = 100;
    balanced.quartersFirst = false;
    balanced.refinesPairs = false;
    balanced.freeClose = 0;
    balanced.exactHeaderBits = false;
    balanced.intraBits = 180;
    balanced.intraBesideBits = 45;
    balanced.intraClose = 22;
    balanced.flatShare = 28;
    balanced.flatClose = 22;
    balanced.wholeClose = 12;
    balanced.intraHope = 18;
    balanced.intra4x4Bits = 500;
    balanced.planeMode = false;
    balanced.allIntraModes = false;
    balanced.quietLuma = 17;
    balanced.quietChroma = 18;
    balanced.interLevelPrice = 21;
    balanced.interZoneBits = 10;
    balanced.intraZoneBits = 11;
    balanced.inter4x4Coefficients = 10;
    balanced.transformsClose = 0;
    if (upper) {
      balanced.bitPrice = 98;
      balanced.calmSkipBits = 90;
      balanced.emptySkipBits = 95;
      balanced.intraBits = 130;
      balanced.briefSecondReference = true;
      balanced.quietChroma = 22;
      balanced.inter4x4Coefficients = 18;
    }
    return balanced;
  }

  private static Tuning quality() {
    Tuning quality = new Tuning();
    quality.bitPrice = 85;
    quality.masking = 12;
    quality.chromaShare = 2;
    quality.movingFloor = 6;
    quality.movingShare = 122;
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
    quality.quarterRounds = 4;
    quality.partitionRounds = 2;
    quality.briefPartitions = false;
    quality.quartersLead = 0;
    quality.secondReferenceSteps = 40;
    quality.briefSecondReference = false;
    quality.partitionSteps = 40;
    quality.quartersFirst = true;
    quality.refinesPairs = true;
    quality.freeClose = 20;
    quality.exactHeaderBits = true;
    quality.intraBits = 12;
    quality.intraBesideBits = 0;
    quality.intraClose = 24;
    quality.flatShare = 28;
    quality.flatClose = 24;
    quality.wholeClose = 20;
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
