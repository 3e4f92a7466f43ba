package dev.saccade.encoder;

/** Which pixel kernels run. The choice never changes a byte of the stream. */
public enum KernelChoice {
  /** Times each kernel family both ways on this machine and keeps the faster. */
  AUTO,
  SCALAR,
  /** Needs {@code --add-modules jdk.incubator.vector}. */
  VECTOR
}
