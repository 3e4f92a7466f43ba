/**
 * From a prediction's error to coefficient levels and back, with their cost in bits and distortion.
 */
@NullMarked
package dev.saccade.encoder.internal.residual;

import org.jspecify.annotations.NullMarked;
