package dev.saccade.encoder.internal.residual;

import static dev.saccade.encoder.internal.entropy.BitCosts.BIT;

import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.BlockKind;
import dev.saccade.encoder.internal.kernel.Butterflies;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.kernel.Transforms;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Weights;

/** Transforms and quantises a candidate's prediction error, adding to its levels and totals. */
public final class ResidualCoder {
  /** What the flags cost that open a quadrant or a kind of chroma, besides its blocks. */
  private static final int OPEN_8X8_BITS = 256;

  private static final int OPEN_4X4_BITS = 640;
  private static final int OPEN_CHROMA_DC_BITS = 384;
  private static final int OPEN_CHROMA_AC_BITS = 1024;

  private final Slice slice;
  private final Neighbours at;
  private final int[] weights;
  private final Quantizer luma;
  private final Quantizer chroma;
  private final short[] coefficients = new short[64];

  /** An inter prediction's luma quadrants, transformed as 4x4 blocks and then as 8x8. */
  private final short[][] inter = new short[8][64];

  private final long[] interOutside = new long[8];
  private final int[] dc = new int[16];
  private int quietLuma;
  private int quietChroma;

  public ResidualCoder(Slice slice, Neighbours at, Weights weights, BitCosts model) {
    this.weights = weights.byQuadrant;
    this.slice = slice;
    this.at = at;
    luma = new Quantizer(model);
    chroma = new Quantizer(model);
  }

  public void startRow(BitCosts model) {
    luma.use(slice.tools, model);
    chroma.use(slice.tools, model);
  }

  /** Sets the step, and apart from it the price of a bit; {@link #setIntra} must follow. */
  public void setQp(int qp, long lambda256) {
    luma.setQp(qp, lambda256);
    chroma.setQp(Qp.chroma(qp), lambda256);
    quietLuma = (luma.squaredStep() * slice.tools.tuning().quietLuma) >> 12;
    quietChroma = (chroma.squaredStep() * slice.tools.tuning().quietChroma) >> 12;
  }

  public void setIntra(boolean isIntra) {

    luma.setIntra(isIntra);
    chroma.setIntra(isIntra);
  }

  /**
   * Transforms the luma of an inter prediction, whose errors are measured, and counts the
   * coefficients outside the dead zone.
   *
   * @param second whether the other size went first: only where that found some is this one tried
   */
  public int transformInterLuma(Candidate predicted, boolean use8x8, boolean second) {
    int count = 0;
    for (int quadrant = 0, slot = use8x8 ? 4 : 0; quadrant < 4; quadrant++, slot++) {
      long shown = (long) predicted.error(quadrant) * Math.min(Weights.ONE, weights[quadrant]);
      boolean wanted =
          second ? interOutside[slot ^ 4] != 0 : shown > (long) quietLuma * Weights.ONE;
      interOutside[slot] =
          wanted
              ? transform(predicted.tile, quadrant, use8x8, luma, weights[quadrant], inter[slot])
              : 0;
      count += Long.bitCount(interOutside[slot]);
    }
    return count;
  }

  /** Quantises what {@link #transformInterLuma} left. */
  public void codeInterLuma(boolean use8x8, Candidate out) {
    for (int quadrant = 0, slot = use8x8 ? 4 : 0; quadrant < 4; quadrant++, slot++) {
      if (interOutside[slot] != 0) {
        quantise(inter[slot], interOutside[slot], quadrant, use8x8, out);
      }
    }
    out.mode.transform8x8 = use8x8 && out.mode.pattern != 0;
  }

  /** Codes one quadrant of an Intra 8x8 macroblock; returns whether it holds any level. */
  public boolean codeQuadrant(Candidate out, int quadrant) {
    long outside = transform(out.tile, quadrant, true, luma, weights[quadrant], coefficients);
    return outside != 0 && quantise(coefficients, outside, quadrant, true, out);
  }

  private boolean quantise(
      short[] block, long outside, int quadrant, boolean use8x8, Candidate out) {
    luma.open(weights[quadrant], use8x8 ? OPEN_8X8_BITS : OPEN_4X4_BITS);
    int kind = use8x8 ? BlockKind.LUMA_8X8 : BlockKind.LUMA_4X4;
    long present = luma.choose(kind, outside, block, out.levels.values, quadrant * 64);
    if (present == 0 || luma.drops(luma.gain, luma.bits)) {
      return false;
    }
    luma.bits -= OPEN_8X8_BITS; // The pattern's bin is counted with the mode.
    out.levels.present[quadrant] = present;
    out.mode.pattern |= (byte) (1 << quadrant);
    markLuma(out.mode, quadrant, use8x8 ? 15 : blocksIn(present));
    luma.addTo(out);
    return true;
  }

  /** Codes one block of an Intra 4x4 macroblock; returns whether it holds any level. */
  public boolean codeBlock(Candidate out, int quadrant, int block) {
    int offset = Tile.quadrant(quadrant) + (block >> 1) * 4 * Tile.STRIDE + (block & 1) * 4;
    int start = Scan.blockStart(block);
    Butterflies.forwardBlock4(
        slice.source.tiles, at.tile + offset, out.tile, offset, coefficients, start);
    long outside =
        slice
            .kernels
            .transforms()
            .outsideDeadZone(coefficients, luma.small.deadZones[luma.zone(weights[quadrant])]);
    luma.open(weights[quadrant], BIT / 2);
    long present =
        luma.choose(
            BlockKind.LUMA_4X4,
            outside & Scan.blockBits(block),
            coefficients,
            out.levels.values,
            quadrant * 64);
    out.levels.present[quadrant] = (block == 0 ? 0 : out.levels.present[quadrant]) | present;
    luma.addTo(out);
    if (present != 0) {
      out.mode.pattern |= (byte) (1 << quadrant);
      markLuma(out.mode, quadrant, 1 << block);
    }
    return present != 0;
  }

  /** Codes the luma of an Intra 16x16 macroblock. */
  public void codeLumaWithDc(Candidate out) {
    luma.open(Weights.ONE, 4 * OPEN_4X4_BITS);
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      long outside =
          transform(out.tile, quadrant, false, luma, Weights.ONE, coefficients)
              & ~Scan.DC_POSITIONS;
      for (int block = 0; block < 4; block++) {
        dc[Levels.lumaBlock(quadrant, block)] = coefficients[Scan.blockStart(block)];
      }
      out.levels.present[quadrant] =
          luma.choose(BlockKind.LUMA_AC, outside, coefficients, out.levels.values, quadrant * 64);
      markLuma(out.mode, quadrant, blocksIn(out.levels.present[quadrant]));
    }
    if (out.mode.coded == 0 || luma.drops(luma.gain, luma.bits)) {
      out.mode.coded = 0;
    } else {
      out.mode.pattern = Macroblock.LUMA_PATTERN;
      luma.addTo(out);
    }
    luma.open(Weights.ONE, 0);
    Hadamard.fourByFour(dc);
    for (int i = 0; i < 16; i++) {
      // Halved, to fit a short and to share chroma's scale.
      coefficients[i] = (short) (dc[i] / 2);
    }
    out.levels.present[Levels.DC] =
        luma.chooseDc(BlockKind.LUMA_DC, coefficients, out.levels.values, Levels.DC * 64);
    out.mode.coded |= out.levels.present[Levels.DC] != 0 ? 1 << Macroblock.DC_BIT : 0;
    luma.addTo(out);
  }

  /** Codes both chroma planes of a candidate whose errors are measured. */
  public void codeChroma(Candidate out) {
    if (out.error(4) <= quietChroma && out.error(5) <= quietChroma) {
      return;
    }
    chroma.open(weights[Weights.CHROMA], 0);
    Levels levels = out.levels;
    long dcGain = 0;
    int dcBits = OPEN_CHROMA_DC_BITS;
    long acGain = 0;
    int acBits = OPEN_CHROMA_AC_BITS;
    long dcPresent = 0;
    for (int plane = 1; plane <= 2; plane++) {
      int quadrant = 3 + plane;
      levels.present[quadrant] = 0;
      if (out.error(quadrant) > quietChroma) {
        long outside =
            transform(out.tile, quadrant, false, chroma, weights[Weights.CHROMA], coefficients)
                & ~Scan.DC_POSITIONS;
        chroma.gain = acGain;
        chroma.bits = acBits;
        levels.present[quadrant] =
            chroma.choose(BlockKind.CHROMA_AC, outside, coefficients, levels.values, quadrant * 64);
        acGain = chroma.gain;
        acBits = chroma.bits;
        chroma.gain = dcGain;
        chroma.bits = dcBits;
        dcPresent |= chooseChromaDc(plane, levels);
        dcGain = chroma.gain;
        dcBits = chroma.bits;
      }
    }
    boolean hasAc = (levels.present[4] | levels.present[5]) != 0 && !chroma.drops(acGain, acBits);
    chroma.gain = dcGain + (hasAc ? acGain : 0);
    chroma.bits = dcBits + (hasAc ? acBits : 0);
    if ((hasAc || dcPresent != 0) && !chroma.drops(chroma.gain, chroma.bits)) {
      levels.present[Levels.DC] = (levels.present[Levels.DC] & 0xFFFF) | dcPresent;
      markChroma(out, hasAc);
      chroma.addTo(out);
    }
  }

  private long chooseChromaDc(int plane, Levels levels) {
    Hadamard.twoByTwo(
        coefficients[0], coefficients[4], coefficients[32], coefficients[36], coefficients);
    return chroma.chooseDc(
            BlockKind.CHROMA_DC, coefficients, levels.values, Levels.DC * 64 + plane * 16)
        << (plane * 16);
  }

  private static void markChroma(Candidate out, boolean hasAc) {
    long[] present = out.levels.present;
    out.mode.pattern |=
        (byte) (hasAc ? Macroblock.CHROMA_AC_PATTERN : Macroblock.CHROMA_DC_PATTERN);
    out.mode.coded |= (blocksIn(present[Levels.DC]) & 0b110) << Macroblock.DC_BIT;
    if (hasAc) {
      out.mode.coded |=
          (blocksIn(present[4]) | blocksIn(present[5]) << 4) << Macroblock.CHROMA_AC_BIT;
    }
  }

  private static void markLuma(Macroblock mode, int quadrant, int blocks) {
    mode.coded |= ((blocks & 3) | (blocks & 12) << 2) << Levels.lumaBlock(quadrant, 0);
  }

  /** A bit for each of a group's four blocks that holds a level. */
  private static int blocksIn(long present) {
    long low = 0x7FFF7FFF7FFF7FFFL;
    long any = (((present & low) + low) | present) >>> 15 & 0x0001000100010001L;
    return (int) (any | any >> 15 | any >> 30 | any >> 45) & 15;
  }

  /** Transforms a quadrant's error, and returns the coefficients outside the dead zone. */
  private long transform(
      byte[] prediction,
      int quadrant,
      boolean use8x8,
      Quantizer quantizer,
      int weight,
      short[] out) {
    Transforms kernels = slice.kernels.transforms();
    int offset = Tile.quadrant(quadrant);
    if (use8x8) {
      kernels.forward8x8(slice.source.tiles, at.tile + offset, prediction, offset, out);
    } else {
      kernels.forward4x4(slice.source.tiles, at.tile + offset, prediction, offset, out);
    }
    Scaling scaling = use8x8 ? quantizer.large : quantizer.small;
    return kernels.outsideDeadZone(out, scaling.deadZones[quantizer.zone(weight)]);
  }
}
