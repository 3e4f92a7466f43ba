package dev.saccade.encoder.internal;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.entropy.AccessUnit;
import dev.saccade.encoder.internal.entropy.BitCosts;
import dev.saccade.encoder.internal.entropy.BitWriter;
import dev.saccade.encoder.internal.entropy.Headers;
import dev.saccade.encoder.internal.entropy.SliceWriter;
import dev.saccade.encoder.internal.kernel.Kernels;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.Slice;
import dev.saccade.encoder.internal.picture.SourcePicture;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.rate.BlockQps;
import dev.saccade.encoder.internal.rate.KeyFramePolicy;
import dev.saccade.encoder.internal.rate.Layer;
import dev.saccade.encoder.internal.rate.RateControl;
import dev.saccade.encoder.internal.search.BlockMatcher;
import dev.saccade.encoder.internal.search.GlobalVector;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Codes one picture as the type that it is given, and hands it out. Nothing that outlives the frame
 * changes until rate control accepts it, so it can be coded again or skipped.
 */
final class FrameCoder {
  private static final int HEADER_BYTES = 64;

  /** Why a key frame is wanted. Only one that is merely due may be put off. */
  enum Cause {
    REQUEST,
    CUT,
    INTERVAL
  }

  /** What became of a picture. After the last two, nothing was handed out. */
  enum Outcome {
    SENT,
    SKIPPED,
    PUT_OFF,
    CUT
  }

  private final EncoderConfig config;
  private final MotionHints hints;
  private final Consumer<EncodedFrame> sink;
  private final References references;
  private final Headers headers;
  private final RateControl rate;
  private final BlockQps qps;
  private final Slice slice;
  private final BitWriter payload = new BitWriter();
  private final AccessUnit unit = new AccessUnit();
  private final SliceWriter writer;
  private final Wavefront wavefront;
  private final FrameResult result;
  private final BitCosts[] costs = new BitCosts[Layer.COUNT];
  private final KeyFramePolicy keys;

  /** Whether cuts are found by coding a picture as P, for want of the pre-pass. */
  private final boolean findsCuts;

  private Cause cause = Cause.REQUEST;

  /** By layer: how far the macroblocks' mean QP last was from the picture's. */
  private final int[] qpShifts = new int[Layer.COUNT];

  /** Whether five sixths of the last P picture stood still. */
  private boolean calm;

  private long searchUnits;
  private Toolset tools;

  FrameCoder(
      EncoderConfig config,
      MotionHints hints,
      Consumer<EncodedFrame> sink,
      Crew crew,
      Toolset tools,
      KeyFramePolicy keys,
      SourcePicture first) {
    this.keys = keys;
    this.tools = tools;
    findsCuts =
        !tools.has(Tool.PREPASS)
            && !tools.has(Tool.B_FRAMES)
            && config.tools().getOrDefault(Tool.SCENE_CUT, true);
    this.config = config;
    this.hints = hints;
    this.sink = sink;
    Geometry geometry = Geometry.of(config.width(), config.height());
    references = new References(geometry, tools);
    headers = new Headers(config, geometry, tools, references.capacity());
    rate = new RateControl(config);
    qps = new BlockQps(config, geometry);
    slice =
        new Slice(
            tools, Kernels.scalar(), first, references.target(), headers.level().verticalRange());
    slice.maxQp = config.maxQp();
    writer = SliceWriter.create(slice, payload);
    Arrays.setAll(costs, layer -> new BitCosts(layer == Layer.KEY, config.qp()));
    int unwritten = crew.size() == 1 ? 1 : 2 * Wavefront.bandHeight(geometry, crew.size());
    Finisher finisher = new Finisher(slice, crew, writer, unwritten);
    wavefront = new Wavefront(slice, qps, crew, finisher, costs[0]);
    result = new FrameResult(slice, unit, finisher);
  }

  /** Takes the settings that may change between any two frames. */
  void adjust(Toolset tools, Kernels kernels, int kbps, int qp) {
    this.tools = tools;
    slice.kernels = kernels;
    rate.setBitrate(kbps);
    rate.setQp(qp);
    headers.allowBitrate(kbps);
  }

  /** Adds comparisons made outside the frame to the next one's count. */
  void addSearchUnits(long units) {
    searchUnits += units;
  }

  ReferencePicture newest() {
    return references.newest();
  }

  Outcome codeKey(SourcePicture source, Cause why) {
    cause = why;
    if (why == Cause.CUT) {
      qps.background.forget();
    }
    slice.start(Slice.I, source, references.target());
    return code(Layer.KEY);
  }

  Outcome codeForward(SourcePicture source, boolean leadsGroup) {
    slice.start(Slice.P, source, references.target());
    slice.addReference(0, references.newest(), hints);
    ReferencePicture older = references.older();
    if (older != null && tools.has(Tool.SECOND_REFERENCE)) {
      slice.addReference(0, older, hints);
    }
    if (tools.has(Tool.B_FRAMES)) {
      return code(leadsGroup ? Layer.GROUP_LEAD : Layer.FLAT);
    }
    if (!tools.has(Tool.QP_CASCADE)) {
      return code(Layer.FLAT);
    }
    // Where much moves, predicting across a frame costs far more bits than it saves time.
    boolean disposable = calm && tools.has(Tool.DISPOSABLE_FRAMES);
    return code(Layer.inCascade(keys.sinceKey(), disposable));
  }

  Outcome codeBetween(
      SourcePicture source, ReferencePicture past, ReferencePicture future, boolean isReference) {
    slice.start(Slice.B, source, references.target());
    slice.addReference(0, past, hints);
    ReferencePicture older = references.older();
    // Temporal direct needs the picture that the co-located block refers to.
    if (older != null && older != past && tools.has(Tool.FAST_DIRECT)) {
      slice.addReference(0, older, hints);
    }
    slice.addReference(1, future, hints);
    return code(isReference ? Layer.B_REFERENCE : Layer.B_LEAF);
  }

  /** The picture that was coded last. */
  ReferencePicture coded() {
    return slice.picture;
  }

  private Outcome code(int layer) {
    slice.tools = Layer.isUpper(layer) ? tools.upper() : tools;
    slice.isReference = layer != Layer.B_LEAF && layer != Layer.DISPOSABLE;
    int complexity =
        layer == Layer.KEY ? slice.source.intraComplexity : slice.source.interComplexity;
    int qp = rate.choose(layer, complexity);
    while (qp != RateControl.SKIP) {
      attempt(layer, qp);
      if (qps.narrow(8L * unit.length(), rate.room())) {
        attempt(layer, qp);
      }
      int verdict = rate.review(layer, qp, 8L * unit.length());
      if (verdict == RateControl.ACCEPT) {
        return send(layer, qp, complexity);
      }
      qp = verdict;
    }
    if (layer == Layer.KEY && cause == Cause.INTERVAL && keys.putOff()) {
      return Outcome.PUT_OFF;
    }
    rate.skipped();
    emit(EncodedFrame.Type.SKIPPED, config.maxQp(), false);
    return Outcome.SKIPPED;
  }

  /** Sends a picture that fits, unless it shows that another type would be better. */
  private Outcome send(int layer, int qp, int complexity) {
    boolean starved =
        layer == Layer.KEY
            && cause != Cause.CUT
            && rate.isSqueezed(layer, qp)
            && keys.falls(wavefront.tally);
    if (starved && cause == Cause.INTERVAL && keys.putOff()) {
      return Outcome.PUT_OFF;
    }
    if (findsCuts && slice.type == Slice.P && keys.showsCut(wavefront.tally)) {
      return Outcome.CUT;
    }
    qps.sent(8L * unit.length(), rate.room());
    rate.sent(layer, qp, 8L * unit.length(), complexity, keys.interval());
    qpShifts[layer] = writer.meanQp() - Qp.whole(qp);
    commit(layer);
    EncodedFrame.Type type =
        switch (slice.type) {
          case Slice.I -> EncodedFrame.Type.IDR;
          case Slice.P -> EncodedFrame.Type.P;
          default -> EncodedFrame.Type.B;
        };
    emit(type, writer.meanQp(), starved);
    return Outcome.SENT;
  }

  private void attempt(int layer, int qp) {
    qps.prepare(slice.tools, layer, qp, keys.framesLeft(layer == Layer.KEY));
    slice.qp = Math.clamp(Qp.whole(qp) + qpShifts[layer], config.minQp(), config.maxQp());
    unit.reset();
    if (layer == Layer.KEY) {
      headers.writeParameterSets(unit);
    }
    payload.reset();
    payload.reserve(HEADER_BYTES);
    headers.writeSliceHeader(payload, slice, references.count(), references.plan(slice));
    searchUnits += wavefront.code(costs[layer]);
    unit.add(
        layer == Layer.KEY
            ? AccessUnit.VITAL
            : slice.isReference ? AccessUnit.REFERENCED : AccessUnit.DISPOSABLE,
        layer == Layer.KEY ? AccessUnit.IDR_SLICE : AccessUnit.SLICE,
        payload);
  }

  private void commit(int layer) {
    writer.teach(costs[layer]);
    if (slice.type == Slice.P) {
      calm = 6 * wavefront.tally.stillBlocks > 5 * slice.geometry.macroblocks();
    }
    GlobalVector.measure(slice.picture, wavefront.tally);
    if (slice.type != Slice.B && slice.isReference) {
      qps.background.observe(slice.picture);
    }
    if (slice.isReference) {
      references.store(slice, layer != Layer.MIDDLE && layer != Layer.TOP, calm);
    }
    if (layer == Layer.KEY) {
      headers.keyFrameSent(slice.picture.displayIndex);
    }
    keys.sent(layer == Layer.KEY, wavefront.tally);
  }

  private void emit(EncodedFrame.Type type, int qp, boolean starved) {
    long points = searchUnits / BlockMatcher.UNITS_PER_POINT;
    searchUnits %= BlockMatcher.UNITS_PER_POINT;
    sink.accept(result.set(type, qp, points, starved));
  }
}
