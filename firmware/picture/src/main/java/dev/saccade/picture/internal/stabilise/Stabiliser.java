package dev.saccade.picture.internal.stabilise;

import dev.saccade.config.EncoderSettings.Kernels;
import dev.saccade.config.PictureSettings;
import dev.saccade.config.PictureSettings.Stabilise;
import dev.saccade.hal.Frame;
import dev.saccade.hal.VideoFormat;
import dev.saccade.motion.internal.flow.Grid;
import dev.saccade.motion.internal.view.View;
import dev.saccade.motion.internal.view.Viewpoint;
import dev.saccade.picture.internal.Painter.Area;
import dev.saccade.picture.internal.Plane;
import dev.saccade.picture.internal.Step;
import dev.saccade.picture.internal.Twins;
import dev.saccade.picture.internal.mask.Masker;
import java.util.List;
import java.util.function.Supplier;

/**
 * The step that steadies the picture. It cuts a margin from each side, and draws the rest as a
 * camera that does not shake, and has no rolling shutter, would have seen it. No frame is held
 * back.
 */
public final class Stabiliser implements Step {
  private static final Twins<WarpKernels> TWINS =
      new Twins<>(new ScalarWarp(), () -> new VectorWarp(), WarpKernels::drill);

  private final Viewpoint viewpoint;
  private final Supplier<WarpKernels> fastest;
  private final Helm helm;
  private final PlaneWarp[] planes = new PlaneWarp[3];
  private final Frame steadied;
  private volatile Status status = Status.CHECKING;

  /**
   * Takes frames of {@code format}, which is the viewpoint's whole picture, and gives its coded
   * one. What the masks will cover has no say in where the view goes.
   */
  public Stabiliser(
      VideoFormat format, Viewpoint viewpoint, PictureSettings settings, Kernels choice) {
    this.viewpoint = viewpoint;
    fastest = TWINS.by(choice);
    Grid coded = viewpoint.coded();
    steadied = new Frame(format.withSize(coded.width(), coded.height()));
    List<Area> hidden =
        settings.masks().stream().map(mask -> Masker.areaOf(mask, steadied.format())).toList();
    helm = new Helm(viewpoint, settings.stabilise() == Stabilise.LOCK, hidden);
    for (int plane = 0; plane < planes.length; plane++) {
      planes[plane] =
          new PlaneWarp(
              Plane.of(format).get(plane),
              Plane.of(steadied.format()).get(plane),
              plane == 0 ? 0 : 1);
    }
  }

  /** What is left of a side once the margin, a share of it, is cut from each end in whole pairs. */
  public static int cropped(int side, double margin) {
    return Math.max(side - 4 * (int) Math.round(side * margin / 2), 2 + (side + 2) % 4);
  }

  @Override
  public Frame apply(Frame frame) {
    WarpKernels kernels = fastest.get();
    View view = viewpoint.newView(frame.timestamp());
    boolean drawable = viewpoint.coded().width() >= 2 * Taps.RUN;
    boolean warped = drawable && helm.steer(kernels, frame.data(), frame.timestamp(), view);
    for (PlaneWarp plane : planes) {
      if (warped) {
        plane.draw(kernels, view.mesh, frame.data(), steadied.data());
      } else {
        plane.crop(frame.data(), steadied.data());
      }
    }
    status = drawable ? helm.status() : Status.TOO_SMALL;
    steadied.stamp(frame.timestamp(), frame.readoutNanos());
    return steadied;
  }

  /** Any thread may ask. */
  public Status status() {
    return status;
  }
}
