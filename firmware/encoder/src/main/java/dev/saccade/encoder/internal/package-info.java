/**
 * The encoder's frame loop: picture order, references and row threads. Not public API, nor is any
 * package below. Clause numbers are those of ITU-T H.264.
 */
@NullMarked
package dev.saccade.encoder.internal;

import org.jspecify.annotations.NullMarked;
