/** The line of text, and its font. Uses config and hal. */
@NullMarked
package dev.saccade.picture.internal.text;

import org.jspecify.annotations.NullMarked;
