package dev.saccade.runtime.internal.path;

import dev.saccade.encoder.EncodedFrame;
import java.io.IOException;

/** Takes each coded frame, skipped ones too, in decoding order and on the encoder's thread. */
@FunctionalInterface
public interface Outlet {
  void write(EncodedFrame frame) throws IOException;
}
