/** Pictures, macroblocks and what is fixed for one frame. Uses the kernels. */
@NullMarked
package dev.saccade.encoder.internal.picture;

import org.jspecify.annotations.NullMarked;
