package dev.saccade.motion.internal.detection;

import dev.saccade.motion.Box;
import dev.saccade.motion.internal.detection.Findings.Point;
import dev.saccade.motion.internal.detection.objects.Track;
import dev.saccade.motion.internal.detection.objects.Tracker;
import dev.saccade.motion.internal.detection.scene.Raster;
import dev.saccade.motion.internal.detection.scene.Rect;
import dev.saccade.motion.internal.detection.scene.Scene;
import dev.saccade.motion.internal.detection.scene.Warp;
import java.util.List;

/** Takes one look after another at a fixed resolution, and puts what it finds into pixels. */
final class Lookout {
  /** After a longer gap between looks, nothing can be followed across it. */
  private static final double MAX_GAP_SECONDS = 2.5;

  private final int width;
  private final int height;
  private final Raster raster;
  private final Scene scene;
  private final Tracker tracker;
  private double time;
  private double panX;
  private double panY;

  Lookout(int width, int height, Raster raster) {
    this.width = width;
    this.height = height;
    this.raster = raster;
    scene = new Scene(raster);
    tracker = new Tracker(scene);
  }

  /**
   * Looks at a thumbnail.
   *
   * @param now in seconds
   * @param totalPanX how far the picture is thought to have moved in all, in its own pixels
   */
  void look(float[] thumbnail, double now, double totalPanX, double totalPanY, Rules rules) {
    double elapsed = Math.min(now - time, MAX_GAP_SECONDS);
    double guessX = (totalPanX - panX) / raster.scale();
    double guessY = (totalPanY - panY) / raster.scale();
    time = now;
    panX = totalPanX;
    panY = totalPanY;
    if (elapsed == MAX_GAP_SECONDS) {
      tracker.clear();
    }
    if (!scene.align(thumbnail, elapsed, guessX, guessY)) {
      tracker.interrupt();
      return;
    }
    scene.compare(elapsed, rules.caution(), cell -> ignores(rules.site(), cell));
    tracker.look(now, elapsed, rules.minShare() * raster.pixels(), rules.caution());
    if (scene.lags()) {
      tracker.move(scene.warp());
      scene.follow(thumbnail);
    }
  }

  private boolean ignores(Site site, int cell) {
    double x = raster.left(cell) + Raster.CELL / 2.0;
    double y = raster.top(cell) + Raster.CELL / 2.0;
    return site.ignores(pixelX(x, y), pixelY(x, y));
  }

  boolean isStartled() {
    return tracker.isStartled();
  }

  List<Track> tracks() {
    return tracker.tracks();
  }

  /** Where a track first showed. */
  Point originOf(Track track) {
    return new Point(
        pixelX(track.firstX(), track.firstY()), pixelY(track.firstX(), track.firstY()));
  }

  /** A box that reaches the edge of what was compared runs on to the picture's. */
  Box boxOf(Track track) {
    Rect bounds = track.bounds();
    Rect seen = scene.seen();
    int left = bounds.left <= seen.left ? 0 : pixelX(bounds.left, bounds.centreY());
    int top = bounds.top <= seen.top ? 0 : pixelY(bounds.centreX(), bounds.top);
    int right = bounds.right >= seen.right ? width : pixelX(bounds.right, bounds.centreY());
    int bottom = bounds.bottom >= seen.bottom ? height : pixelY(bounds.centreX(), bounds.bottom);
    return new Box(left, top, Math.max(right - left, 1), Math.max(bottom - top, 1));
  }

  private int pixelX(double x, double y) {
    Warp warp = scene.warp();
    return Math.clamp(Math.round((x + warp.offsetX(x, y)) * raster.scale()), 0, width - 1);
  }

  private int pixelY(double x, double y) {
    Warp warp = scene.warp();
    return Math.clamp(Math.round((y + warp.offsetY(x, y)) * raster.scale()), 0, height - 1);
  }
}
