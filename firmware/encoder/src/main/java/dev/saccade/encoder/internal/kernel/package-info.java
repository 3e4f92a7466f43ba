/**
 * Pixel kernels, each family with a plain scalar form and a Vector API twin that gives the same
 * result. They make no decisions and use no other package.
 */
@NullMarked
package dev.saccade.encoder.internal.kernel;

import org.jspecify.annotations.NullMarked;
