package dev.saccade.encoder.internal.rate;

import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.RateMode;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Neighbours;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.Toolset;

/** What sets each macroblock's QP in the picture that is being coded. Row threads only read it. */
public final class BlockQps {
  /** The floor under moving objects: the most that texture adds to their fine QP. */
  private static final int MOST_IN_MOTION = 4;

  public final LastingBackground background;

  private final EncoderConfig config;
  private final Refinement refinement;
  private boolean inBands;
  private int movingFloor;
  private int pictureQp;
  private boolean varies;

  public BlockQps(EncoderConfig config, Geometry geometry) {
    this.config = config;
    refinement = new Refinement(geometry.rows());
    background = new LastingBackground(geometry);
  }

  public void prepare(Toolset tools, int layer, int fineQp, int framesLeft) {
    pictureQp = fineQp;
    movingFloor = tools.tuning().movingFloor;
    inBands =
        tools.has(Tool.LASTING_BACKGROUND)
            && Layer.refines(layer)
            && config.rateMode() != RateMode.QP;
    // At its bound the QP is flat: lowering some blocks would only bring a skip nearer.
    varies = fineQp < Qp.FINE * config.maxQp();
    background.prepare(
        tools.tuning(),
        tools.has(Tool.LASTING_BACKGROUND) ? Layer.lastingStrength(layer) : 0,
        framesLeft);
  }

  /** For a picture that does not fit: refines less of the background, if it can. */
  public boolean narrow(long bits, long room) {
    return inBands && varies && bits > room && refinement.narrow(bits, room);
  }

  public void sent(long bits, long room) {
    if (inBands) {
      refinement.advance(bits, room);
    }
  }

  /** A macroblock's fine QP. Past the highest QP the step stays, and only bits grow dearer. */
  public int of(Neighbours at, int textureOffset) {
    if (!varies) {
      return pictureQp;
    }
    int lasting = inBands && !refinement.covers(at.row) ? 0 : background.offset(at);
    // Detail hides no errors in what moves: that is what the camera is there for.
    int masked = Math.max(0, textureOffset - MOST_IN_MOTION);
    int takenBack =
        masked * Activity.before(background.last(), at) * movingFloor / (16 * Activity.FULL);
    int qp = pictureQp + textureOffset - takenBack + lasting;
    return Math.max(Qp.FINE * config.minQp(), Math.min(Qp.FINE * config.maxQp(), qp));
  }
}
