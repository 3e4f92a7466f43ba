/** Privacy masks. Uses hal. */
@NullMarked
package dev.saccade.picture.internal.mask;

import org.jspecify.annotations.NullMarked;
