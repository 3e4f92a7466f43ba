package dev.saccade.encoder.internal.analysis;

import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.kernel.Tile;
import dev.saccade.encoder.internal.picture.Levels;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.Tally;
import dev.saccade.encoder.internal.predict.InterPredictor;
import dev.saccade.encoder.internal.predict.IntraBorder;
import dev.saccade.encoder.internal.rate.Activity;
import dev.saccade.encoder.internal.rate.BlockQps;
import dev.saccade.encoder.internal.rate.LastingBackground;
import dev.saccade.encoder.internal.residual.Candidate;
import dev.saccade.encoder.internal.search.BlockMatcher;

/** Decides and reconstructs the macroblocks of a row, left to right. One thread owns each. */
public final class RowAnalysis {
  /** A macroblock may take 3200 bits (A.3.1), and its plain samples take 3072. */
  private static final int PCM_BITS = 2600 * BitCosts.BIT;

  public final Tally tally = new Tally();

  private final Slice slice;
  private final Workspace work;
  private final LastingBackground background;
  private final Neighbours at;
  private final IntraBorder border;
  private final InterPredictor inter;
  private final BlockMatcher matcher;
  private final StillBlocks still;
  private final IntraAnalysis intra;
  private final PAnalysis forward;
  private final BAnalysis between;

  /** The row's levels, kept for the entropy writer. */
  private Levels[] levels = {};

  public RowAnalysis(Slice slice, BlockQps qps, byte[][] borderLines, BitCosts costs) {
    this.slice = slice;
    work = new Workspace(slice, qps, costs);
    background = qps.background;
    at = work.at;
    border = new IntraBorder(borderLines, at);
    inter = new InterPredictor(slice, at);
    matcher = new BlockMatcher(slice, at, inter);
    still = new StillBlocks(work);
    intra = new IntraAnalysis(work, border);
    forward = new PAnalysis(work, intra, inter, matcher);
    between = new BAnalysis(work, intra, inter, matcher);
  }

  public void startRow(int row, Levels[] rowLevels, BitCosts costs) {
    levels = rowLevels;
    work.startRow(row, costs);
    inter.startRow();
    border.save(slice.picture, 0, levels.length);
    if (slice.type == Slice.P) {
      still.startRow();
    }
  }

  /** The comparisons since the last call, in {@link BlockMatcher#UNITS_PER_POINT}. */
  public long takeSearchUnits() {
    return matcher.takeUnits();
  }

  /** The macroblocks above it and above right must be done. */
  public void code(int column) {
    at.moveTo(column);
    if (slice.type == Slice.P && slice.tools.has(Tool.EARLY_EXIT) && still.skip()) {
      matcher.counted(0);
      tally.error += still.error;
      handOn(LastingBackground.WHOLE);
    } else {
      decide(column);
    }
    tally.sad += at.current().searchSad;
    tally.stillBlocks += at.current().searchVector == Mv.ZERO ? 1 : 0;
  }

  private void decide(int column) {
    work.calibrate();
    Macroblock macroblock = at.current();
    Candidate best;
    if (slice.type == Slice.I) {
      best = intra.decide(IntraAnalysis.NO_LIMIT, true);
      macroblock.searchVector = Mv.ZERO;
      macroblock.lasting = (short) background.record(at, Mv.ZERO);
      macroblock.activity = Activity.before(background.last(), at);
      macroblock.searchSad = 0;
    } else {
      best = slice.type == Slice.P ? forward.decide() : between.decide();
    }

    tally.error += best.errorLeft();
    tally.intraBlocks += best.mode.isIntra() ? 1 : 0;
    if (best.bits > PCM_BITS) {
      sendPlainSamples(best);
    } else if (!best.mode.isIntra() && best.mode.pattern != 0) {
      work.reconstructor.addInterLuma(best);
      work.reconstructor.addChroma(best);
    }
    macroblock.copyMode(best.mode);
    still.judged(best);
    if (slice.type == Slice.P) {
      handOn(inherited(best));
    }
    macroblock.qp = (byte) work.qp;
    if (best.mode.pattern != 0 || best.mode.type == Macroblock.INTRA_16X16) {
      work.sendQp();
    }
    if (best.mode.type != Macroblock.SKIP) {
      Levels spare = levels[column];
      levels[column] = best.levels;
      best.levels = spare;
    }
    store(best.tile);
  }

  /** Records what later pictures' QPs depend on. */
  private void handOn(int inherited) {
    if (slice.isReference) {
      Macroblock macroblock = at.current();
      macroblock.lasting = (short) background.update(at, macroblock.searchVector, inherited);
      macroblock.activity = Activity.after(slice.colocated(), at);
    }
  }

  /** The share of its prediction's error that a candidate leaves in place. */
  private static int inherited(Candidate best) {
    if (best.mode.isIntra()) {
      return 0;
    }
    return best.plainRemoved == 0
        ? LastingBackground.WHOLE
        : (int) (LastingBackground.WHOLE * best.errorLeft() / (best.plainError + 1));
  }

  private void sendPlainSamples(Candidate best) {
    best.mode.reset(Macroblock.PCM);
    best.mode.coded = -1;
    best.mode.pattern = Macroblock.LUMA_PATTERN | Macroblock.CHROMA_AC_PATTERN;
    System.arraycopy(slice.source.tiles, work.at.tile, best.tile, 0, Tile.SIZE);
    for (int i = 0; i < Tile.SIZE; i++) {
      best.levels.values[i] = (short) (best.tile[i] & 255);
    }
  }

  private void store(byte[] tile) {
    ReferencePicture picture = slice.picture;
    int luma = picture.lumaAt(at.column * 16, at.row * 16);
    int chroma = picture.chromaAt(at.column * 8, at.row * 8);
    slice
        .kernels
        .interpolation()
        .store(tile, picture.luma, luma, picture.chroma, chroma, picture.stride);
    border.save(picture, at.column, 1);
  }
}
