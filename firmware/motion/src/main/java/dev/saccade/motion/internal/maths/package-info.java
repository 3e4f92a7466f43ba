/** Quantiles and least squares that allocate nothing. Uses no other package. */
@NullMarked
package dev.saccade.motion.internal.maths;

import org.jspecify.annotations.NullMarked;
