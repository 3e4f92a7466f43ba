/**
 * The H.264 encoder's public API; start at {@link dev.saccade.encoder.Encoder}. It uses nothing but
 * the JDK. Packages under {@code internal} may change in any release.
 */
@NullMarked
package dev.saccade.encoder;

import org.jspecify.annotations.NullMarked;
