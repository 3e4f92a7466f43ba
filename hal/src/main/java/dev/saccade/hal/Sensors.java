package dev.saccade.hal;

import java.io.IOException;
import java.util.Optional;

/**
 * A camera and the gyro that is fixed to it, on one clock. Each may be opened again after it failed
 * and was closed; a replay or a simulation then goes on from where its time has got to.
 */
public interface Sensors {
  /** Opens the camera. A fault that only the user can fix is an {@code InputException}. */
  Camera openCamera() throws IOException;

  /** Opens the gyro; empty when there is none. */
  Optional<Gyro> openGyro() throws IOException;
}
