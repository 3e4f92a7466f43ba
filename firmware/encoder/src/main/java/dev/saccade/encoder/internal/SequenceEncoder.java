package dev.saccade.encoder.internal;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.encoder.Encoder;
import dev.saccade.encoder.EncoderConfig;
import dev.saccade.encoder.KernelChoice;
import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.Picture;
import dev.saccade.encoder.Tool;
import dev.saccade.encoder.internal.FrameCoder.Cause;
import dev.saccade.encoder.internal.FrameCoder.Outcome;
import dev.saccade.encoder.internal.kernel.KernelSelector;
import dev.saccade.encoder.internal.kernel.Kernels;
import dev.saccade.encoder.internal.picture.Geometry;
import dev.saccade.encoder.internal.picture.Qp;
import dev.saccade.encoder.internal.picture.ReferencePicture;
import dev.saccade.encoder.internal.picture.SourcePicture;
import dev.saccade.encoder.internal.picture.Toolset;
import dev.saccade.encoder.internal.rate.KeyFramePolicy;
import dev.saccade.encoder.internal.search.Prepass;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The encoder: takes pictures in, and decides the type and the order in which each is coded. */
public final class SequenceEncoder implements Encoder {
  /** Three B pictures and the P picture after them. */
  private static final int GROUP = 4;

  private static final int MOST_AUTOMATIC_THREADS = 4;

  private static final int[] NO_HINTS = {};

  private final EncoderConfig config;
  private final Geometry geometry;
  private final MotionHints hints;
  private final Crew crew;
  private final Staffing staffing;
  private final KeyFramePolicy keys;
  private final FrameCoder coder;
  private final @Nullable Prepass prepass;
  private final Toolset[] toolsByEffort = new Toolset[FULL_EFFORT + 1];
  private final int[] hintField;
  private final Crew.Job loadJob = this::loadRow;
  private final Crew.Job prepassJob = this::prepassRow;
  private final AtomicBoolean keyRequested = new AtomicBoolean(true);

  /** The pictures that wait for their group to fill, then the spare ones. */
  private final SourcePicture[] pictures;

  private int waiting;
  private long idleSince = System.nanoTime();
  private long nextIndex;
  private long lastTimestamp;
  private Kernels kernels;
  private boolean hintsTrusted;
  private boolean closed;
  private volatile int bitrateKbps;
  private volatile int qp;
  private volatile int keyint;
  private volatile int effort = FULL_EFFORT;

  public SequenceEncoder(EncoderConfig config, MotionHints hints, Consumer<EncodedFrame> sink) {
    this.config = config;
    this.hints = hints;
    geometry = Geometry.of(config.width(), config.height());
    kernels = KernelSelector.current(config.kernels());
    bitrateKbps = config.bitrateKbps();
    qp = config.qp();
    keyint = config.keyint();
    Arrays.setAll(toolsByEffort, level -> Toolset.of(config, level));
    Toolset tools = toolsByEffort[FULL_EFFORT];
    pictures = new SourcePicture[tools.has(Tool.B_FRAMES) ? GROUP : 1];

    prepass = tools.has(Tool.PREPASS) ? new Prepass(geometry) : null;
    hintField = new int[2 * geometry.macroblocks()];
    int automatic = Math.min(MOST_AUTOMATIC_THREADS, Runtime.getRuntime().availableProcessors());
    crew =
        new Crew(Math.min(config.threads() == 0 ? automatic : config.threads(), geometry.rows()));
    staffing = new Staffing(crew.size());
    boolean readOnce = prepass == null && pictures.length == 1;
    int rowsKept = readOnce ? Wavefront.rowsUnderWay(geometry, crew.size()) : geometry.rows();
    Arrays.setAll(pictures, i -> new SourcePicture(geometry, rowsKept));
    keys = new KeyFramePolicy(config, geometry);
    coder = new FrameCoder(config, hints, sink, crew, tools, keys, pictures[0]);
    if (config.kernels() == KernelChoice.VECTOR) {
      KernelSelector.await(KernelChoice.VECTOR);
    }
  }

  @Override
  public void encode(Picture picture, long timestamp) {
    if (closed) {
      throw new IllegalStateException("the encoder is closed");
    }
    if (picture.width() != config.width() || picture.height() != config.height()) {
      throw new IllegalArgumentException(
          "the picture is "
              + picture.width()
              + "x"
              + picture.height()
              + " but the encoder was opened for "
              + config.width()
              + "x"
              + config.height());
    }
    long began = System.nanoTime();
    crew.employ(config.threads() == 0 ? staffing.threads() : crew.size());
    Toolset tools = toolsByEffort[effort];
    kernels = KernelSelector.current(config.kernels());
    coder.adjust(tools, kernels, bitrateKbps, qp);
    keys.setInterval(keyint);
    SourcePicture source = pictures[waiting];
    source.attach(picture);
    source.timestamp = timestamp;
    source.displayIndex = nextIndex++;
    boolean cut = takeIn(source) && tools.has(Tool.SCENE_CUT) && keys.allowsCut(waiting);
    boolean requested = keyRequested.getAndSet(false);
    if (requested || cut || keys.isDue(waiting)) {
      flush();
      codeKey(source, cut ? Cause.CUT : requested ? Cause.REQUEST : Cause.INTERVAL);
    } else if (++waiting == pictures.length) {
      flush();
    }
    source.detach();
    long ended = System.nanoTime();
    staffing.observe(began - idleSince, ended - began);
    idleSince = ended;
    if (source.displayIndex == 0) {
      // Not sooner: the trial's compiling would only delay the first frame.
      KernelSelector.start(config.kernels());
    }
  }

  private void codeKey(SourcePicture source, Cause cause) {
    // A key frame takes several frames' time.
    crew.employ(crew.size());
    Outcome outcome = coder.codeKey(source, cause);
    if (outcome == Outcome.SKIPPED) {
      keyRequested.set(true);
    } else if (outcome == Outcome.PUT_OFF) {
      codeForward(source, false);
    }
  }

  /** Returns whether the picture was sent as P. */
  private boolean codeForward(SourcePicture source, boolean leadsGroup) {
    Outcome outcome = coder.codeForward(source, leadsGroup);
    if (outcome == Outcome.CUT) {
      codeKey(source, Cause.CUT);
    }
    return outcome == Outcome.SENT;
  }

  /** Runs the pre-pass, or else loads a picture that must wait. Returns whether there was a cut. */
  private boolean takeIn(SourcePicture source) {
    if (prepass == null) {
      if (pictures.length > 1) {
        crew.run(loadJob, geometry.rows());
      }
      return false;
    }
    hintsTrusted =
        source.displayIndex > 0
            && hints.predict(source.timestamp, lastTimestamp, hintField)
                == MotionHints.Trust.TRUSTED;
    lastTimestamp = source.timestamp;
    crew.run(prepassJob, prepass.rows());
    coder.addSearchUnits(prepass.units());
    return prepass.finish(source);
  }

  private void loadRow(int unusedThread, int row) {
    pictures[waiting].load(row, kernels.interpolation());
  }

  private void prepassRow(int unusedThread, int row) {
    if (prepass != null) {
      prepass.run(row, pictures[waiting], hintsTrusted ? hintField : NO_HINTS, kernels);
    }
  }

  @Override
  public void flush() {
    int count = waiting;
    waiting = 0;
    codeGroup(count);
  }

  /** The last picture goes first, as P. If it is skipped, the one before it takes its place. */
  private void codeGroup(int end) {
    for (int last = end - 1; last >= 0; last--) {
      ReferencePicture past = coder.newest();
      if (codeForward(pictures[last], last > 0)) {
        codeBetween(last, past, coder.newest());
        return;
      }
    }
  }

  /** Codes B pictures. The middle one of three goes first, as the others' reference. */
  private void codeBetween(int end, ReferencePicture past, ReferencePicture future) {
    if (end < GROUP - 1) {
      for (int i = 0; i < end; i++) {
        coder.codeBetween(pictures[i], past, future, false);
      }
      return;
    }
    ReferencePicture middle =
        coder.codeBetween(pictures[1], past, future, true) == Outcome.SENT ? coder.coded() : null;
    coder.codeBetween(pictures[0], past, middle != null ? middle : future, false);
    coder.codeBetween(pictures[2], middle != null ? middle : past, future, false);
  }

  @Override
  public void setBitrate(int kbps) {
    bitrateKbps = Ranges.require("the bitrate in kbit/s", kbps, 1, EncoderConfig.MAX_BITRATE_KBPS);
  }

  @Override
  public void setQp(int newQp) {
    qp = Ranges.require("the QP", newQp, 0, Qp.MAX);
  }

  @Override
  public void setKeyint(int frames) {
    keyint = Ranges.require("the key-frame interval", frames, 1, EncoderConfig.MAX_KEYINT);
  }

  @Override
  public void setEffort(int newEffort) {
    effort = Ranges.require("the effort", newEffort, 0, FULL_EFFORT);
  }

  @Override
  public void requestKeyFrame() {
    keyRequested.set(true);
  }

  @Override
  public void close() {
    try (crew) {
      closed = true;
      flush();
    }
  }
}
