/** The temporal noise filter. Uses config and hal. */
@NullMarked
package dev.saccade.picture.internal.denoise;

import org.jspecify.annotations.NullMarked;
