package dev.saccade.motion.internal.calibration;

import dev.saccade.motion.internal.flow.Flow;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.Mesh;
import dev.saccade.motion.internal.view.Orientation;
import dev.saccade.motion.internal.view.View;
import dev.saccade.motion.internal.view.Viewpoint;
import org.jspecify.annotations.Nullable;

/**
 * Takes motion that was measured in the coded pictures back to the sensor's, by undoing the
 * stabiliser and the turn. So calibration sees all the shake, and never a masked pixel.
 */
public final class SensorFlow {
  private static final float PIXEL = 1 << Mesh.BITS;

  private final Viewpoint viewpoint;
  private float x;
  private float y;

  public SensorFlow(Viewpoint viewpoint) {
    this.viewpoint = viewpoint;
  }

  /** Changes the flow in place. */
  public Flow of(Flow flow) {
    View view = viewpoint.viewAt(flow.time);
    View reference = viewpoint.viewAt(flow.referenceTime);
    for (int cell = 0; cell < Flow.CELLS; cell++) {
      if (flow.has(cell)) {
        shiftAt(reference, flow.atX[cell] + flow.x[cell], flow.atY[cell] + flow.y[cell]);
        flow.x[cell] += x;
        flow.y[cell] += y;
        shiftAt(view, flow.atX[cell], flow.atY[cell]);
        unturn(flow.x, flow.y, cell, -x, -y);
        unturn(flow.atX, flow.atY, cell, x, y);
      }
    }
    flow.rowOrder = viewpoint.orientation().rowOrder();
    return flow;
  }

  /** Whether the stabiliser took out motion between two frames, so that the camera has moved. */
  public boolean hidesMotion(long time, long referenceTime) {
    shiftAt(viewpoint.viewAt(time), 0, 0);
    float nowX = x;
    float nowY = y;
    shiftAt(viewpoint.viewAt(referenceTime), 0, 0);
    return Math.abs(nowX - x) + Math.abs(nowY - y) >= 0.25f;
  }

  private void shiftAt(@Nullable View view, float atX, float atY) {
    Grid grid = viewpoint.coded();
    int left = Math.round((atX + grid.width() / 2f) * PIXEL);
    int top = Math.round((atY + grid.height() / 2f) * PIXEL);
    x = view == null ? 0 : view.mesh.shiftX(left, top) / PIXEL;
    y = view == null ? 0 : view.mesh.shiftY(left, top) / PIXEL;
  }

  private void unturn(float[] xs, float[] ys, int cell, float plusX, float plusY) {
    Orientation orientation = viewpoint.orientation();
    float across = xs[cell] + plusX;
    float down = ys[cell] + plusY;
    xs[cell] = orientation.signX() * (orientation.sideways() ? down : across);
    ys[cell] = orientation.signY() * (orientation.sideways() ? across : down);
  }
}
