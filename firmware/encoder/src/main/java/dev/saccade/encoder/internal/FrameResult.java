package dev.saccade.encoder.internal;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.MotionField;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.internal.entropy.AccessUnit;
import dev.saccade.encoder.internal.picture.Macroblock;
import dev.saccade.encoder.internal.picture.Mv;
import dev.saccade.encoder.internal.picture.Slice;

/** The public view of the frame that was just coded or skipped. */
final class FrameResult implements EncodedFrame, MotionField {
  private final Slice slice;
  private final AccessUnit unit;
  private final Finisher finisher;
  private Type type = Type.SKIPPED;
  private int qp;
  private boolean starved;
  private long searchPoints;

  FrameResult(Slice slice, AccessUnit unit, Finisher finisher) {
    this.slice = slice;
    this.unit = unit;
    this.finisher = finisher;
  }

  FrameResult set(Type newType, int meanQp, long points, boolean fell) {
    starved = fell;
    type = newType;
    qp = meanQp;
    searchPoints = points;
    return this;
  }

  private boolean hasMotion() {
    return type == Type.P || type == Type.B;
  }

  @Override
  public Type type() {
    return type;
  }

  @Override
  public byte[] data() {
    return unit.bytes();
  }

  @Override
  public int length() {
    return type == Type.SKIPPED ? 0 : unit.length();
  }

  @Override
  public long timestamp() {
    return slice.source.timestamp;
  }

  @Override
  public long displayIndex() {
    return slice.source.displayIndex;
  }

  @Override
  public boolean isReference() {
    return type != Type.SKIPPED && slice.isReference;
  }

  @Override
  public int qp() {
    return qp;
  }

  @Override
  public boolean starved() {
    return starved;
  }

  @Override
  public long searchPoints() {
    return searchPoints;
  }

  @Override
  public MotionHints.Trust hintTrust() {
    return hasMotion() ? slice.reference(0, 0).trust : MotionHints.Trust.NONE;
  }

  @Override
  public MotionField motion() {
    return this;
  }

  @Override
  public void copyReconstruction(byte[] i420) {
    if (type == Type.SKIPPED) {
      throw new IllegalStateException("a skipped frame has no reconstruction");
    }
    finisher.finishFiltering();
    slice.picture.copyTo(i420);
  }

  @Override
  public int widthInMacroblocks() {
    return slice.geometry.columns();
  }

  @Override
  public int heightInMacroblocks() {
    return slice.geometry.rows();
  }

  @Override
  public long referenceTimestamp() {
    return hasMotion() ? slice.reference(0, 0).picture.timestamp : timestamp();
  }

  @Override
  public Kind kind(int macroblock) {
    Macroblock coded = slice.picture.macroblocks[macroblock];
    if (!hasMotion() || coded.isIntra()) {
      return Kind.INTRA;
    }
    return coded.type == Macroblock.SKIP ? Kind.SKIP : Kind.INTER;
  }

  @Override
  public int x(int macroblock) {
    return hasMotion() ? Mv.x(slice.picture.macroblocks[macroblock].searchVector) : 0;
  }

  @Override
  public int y(int macroblock) {
    return hasMotion() ? Mv.y(slice.picture.macroblocks[macroblock].searchVector) : 0;
  }

  @Override
  public int sad(int macroblock) {
    return hasMotion() ? slice.picture.macroblocks[macroblock].searchSad : 0;
  }

  @Override
  public int globalX() {
    return hasMotion() ? Mv.x(slice.picture.globalVector) : 0;
  }

  @Override
  public int globalY() {
    return hasMotion() ? Mv.y(slice.picture.globalVector) : 0;
  }
}
