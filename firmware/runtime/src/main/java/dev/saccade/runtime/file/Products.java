package dev.saccade.runtime.file;

import dev.saccade.encoder.EncodedFrame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.hal.video.Y4mWriter;
import dev.saccade.motion.MotionModel;
import dev.saccade.motion.OverlayWriter;
import dev.saccade.motion.VectorWriter;
import dev.saccade.runtime.file.EncodeJob.Product;
import dev.saccade.runtime.internal.path.Outlet;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outlets that write what the job asks for. */
final class Products {
  private final List<Outlet> writers = new ArrayList<>();
  private final List<Closeable> unfinished = new ArrayList<>();
  private long bytes;
  private long skipped;

  /** There must be a model if vectors or an overlay are asked for. */
  Products(OutputFiles files, VideoFormat format, @Nullable MotionModel model) throws IOException {
    writers.add(this::count);
    if (files.has(Product.STREAM)) {
      OutputStream stream = files.stream(Product.STREAM);
      writers.add(frame -> stream.write(frame.data(), 0, frame.length()));
    }
    if (files.has(Product.RECONSTRUCTION)) {
      Y4mWriter video = new Y4mWriter(files.stream(Product.RECONSTRUCTION), format);
      writers.add(new ReconstructionWriter(video, format));
    }
    if (files.has(Product.STATS)) {
      StatsWriter stats = new StatsWriter(files.stream(Product.STATS), format);
      writers.add(stats);
      unfinished.add(stats);
    }
    if (model != null && files.has(Product.VECTORS)) {
      VectorWriter vectors = new VectorWriter(files.stream(Product.VECTORS), model);
      writers.add(vectors::write);
      unfinished.add(vectors);
    }
    if (model != null && files.has(Product.OVERLAY)) {
      Y4mWriter video = new Y4mWriter(files.stream(Product.OVERLAY), format);
      OverlayWriter overlay = new OverlayWriter(video::write, model);
      writers.add(overlay::write);
      unfinished.add(overlay);
    }
  }

  List<Outlet> outlets() {
    return writers;
  }

  private void count(EncodedFrame frame) {
    bytes += frame.length();
    skipped += frame.type() == EncodedFrame.Type.SKIPPED ? 1 : 0;
  }

  long bytes() {
    return bytes;
  }

  long skipped() {
    return skipped;
  }

  /** After the last frame. */
  void finish() throws IOException {
    for (Closeable writer : unfinished) {
      writer.close();
    }
  }
}
