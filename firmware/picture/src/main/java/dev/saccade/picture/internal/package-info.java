/**
 * The steps that change a picture before it is coded, a package each. They are integer-only and
 * deterministic, and may use config, hal, the encoder's kernels and the motion model.
 */
@NullMarked
package dev.saccade.picture.internal;

import org.jspecify.annotations.NullMarked;
