package dev.saccade.encoder.internal.picture;

import dev.saccade.encoder.MotionHints;
import dev.saccade.encoder.internal.kernel.Kernels;

/**
 * What is fixed while one picture is coded, as a single slice. The frame loop fills it in between
 * pictures; the row threads only read it.
 */
public final class Slice {
  /** slice_type. */
  public static final int P = 0;

  public static final int B = 1;
  public static final int I = 2;

  /** Two entries for each list, of which {@link #count} are in use. */
  private final Reference[] references = new Reference[4];

  private final int[] counts = new int[2];

  public final Geometry geometry;

  /** The level's limit on vertical vectors, in pixels. */
  public final int verticalRange;

  public int type;
  public int qp;
  public boolean isReference;

  /** The highest QP that may be written; a macroblock's QP above it only makes bits dearer. */
  public int maxQp;

  public Toolset tools;
  public Kernels kernels;
  public SourcePicture source;
  public ReferencePicture picture;

  /** One entry of a reference list, with the hints toward it. */
  public static final class Reference {
    public final int[] hints;
    public ReferencePicture picture;
    public MotionHints.Trust trust = MotionHints.Trust.NONE;

    /** Frames from it to the current picture: negative for a newer picture. */
    public int distance;

    private Reference(ReferencePicture picture) {
      this.picture = picture;
      hints = new int[2 * picture.macroblocks.length];
    }

    /** The hint for a macroblock, bounded so that wild values cannot wrap. */
    public int hint(int macroblock) {
      return Mv.of(
          Math.clamp(hints[2 * macroblock], -8192, 8191),
          Math.clamp(hints[2 * macroblock + 1], -8192, 8191));
    }
  }

  public Slice(
      Toolset tools,
      Kernels kernels,
      SourcePicture source,
      ReferencePicture picture,
      int verticalRange) {
    this.tools = tools;
    this.kernels = kernels;
    this.source = source;
    this.picture = picture;
    this.verticalRange = verticalRange;
    geometry = picture.geometry;

    for (int i = 0; i < references.length; i++) {
      references[i] = new Reference(picture);
    }
  }

  /** Begins a picture, with empty lists. */
  public void start(int newType, SourcePicture newSource, ReferencePicture target) {
    type = newType;
    source = newSource;
    picture = target;
    counts[0] = 0;
    counts[1] = 0;
    target.reuseFor(newSource);
    target.referenceDistance = 0;
  }

  public void addReference(int list, ReferencePicture other, MotionHints hints) {
    int slot = 2 * list + counts[list]++;
    Reference reference = references[slot];
    reference.picture = other;
    reference.distance = (int) (picture.displayIndex - other.displayIndex);
    reference.trust = hints.predict(picture.timestamp, other.timestamp, reference.hints);
    picture.referenceIndexes[slot] = other.displayIndex;
    if (slot == 0) {
      picture.referenceDistance = reference.distance;
    }
  }

  /** The coded picture whose macroblocks say most about this one's. */
  public ReferencePicture colocated() {
    return reference(type == B ? 1 : 0, 0).picture;
  }

  public int count(int list) {
    return counts[list];
  }

  public Reference reference(int list, int index) {
    return references[2 * list + index];
  }
}
