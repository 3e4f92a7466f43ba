/**
 * What the pictures show of motion: the encoder's vectors, and closer measurements at a few blocks.
 * Uses the encoder's API.
 */
@NullMarked
package dev.saccade.motion.internal.flow;

import org.jspecify.annotations.NullMarked;
