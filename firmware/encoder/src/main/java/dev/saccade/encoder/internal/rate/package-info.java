/** Chooses the QP of each frame and macroblock, in fixed point. */
@NullMarked
package dev.saccade.encoder.internal.rate;

import org.jspecify.annotations.NullMarked;
