/**
 * Decides each macroblock's mode and reconstructs it, from the search, predict and residual
 * packages.
 */
@NullMarked
package dev.saccade.encoder.internal.analysis;

import org.jspecify.annotations.NullMarked;
