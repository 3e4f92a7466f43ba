/** Writes decided macroblocks and headers as bits. Makes no decisions. */
@NullMarked
package dev.saccade.encoder.internal.entropy;

import org.jspecify.annotations.NullMarked;
