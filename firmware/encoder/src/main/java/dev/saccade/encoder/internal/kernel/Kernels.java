package dev.saccade.encoder.internal.kernel;

/** One implementation of each kernel family. All are stateless and safe to share. */
public record Kernels(
    Metrics metrics, Interpolation interpolation, Transforms transforms, EdgeFilters edgeFilters) {

  public static Kernels scalar() {
    return new Kernels(
        new ScalarMetrics(),
        new ScalarInterpolation(),
        new ScalarTransforms(),
        new ScalarEdgeFilters());
  }

  /** Only where {@link #vectorsPresent}. */
  public static Kernels vector() {
    return new Kernels(
        new VectorMetrics(),
        new VectorInterpolation(),
        new VectorTransforms(),
        new VectorEdgeFilters());
  }

  public static boolean vectorsPresent() {
    try {
      // By class and not by module: a launcher may load the module into a later layer.
      Class.forName("jdk.incubator.vector.ByteVector");
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
