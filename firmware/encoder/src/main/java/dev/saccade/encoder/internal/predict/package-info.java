/** The standard's predictions: intra samples, inter samples and vectors. Makes no decisions. */
@NullMarked
package dev.saccade.encoder.internal.predict;

import org.jspecify.annotations.NullMarked;
