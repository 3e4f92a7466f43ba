/** The deblocking filter (8.7): edge strengths here, sample arithmetic in the kernels. */
@NullMarked
package dev.saccade.encoder.internal.deblock;

import org.jspecify.annotations.NullMarked;
