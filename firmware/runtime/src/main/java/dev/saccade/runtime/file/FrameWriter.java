package dev.saccade.runtime.file;

import dev.saccade.encoder.EncodedFrame;
import java.io.IOException;

/** Writes something of each coded frame; they come in decoding order. */
@FunctionalInterface
interface FrameWriter {
  void write(EncodedFrame frame) throws IOException;
}
