/**
 * The picture's path, which {@code run}, {@code demo} and {@code encode} share: steps, branches and
 * outlets. It knows no thread, queue, file or link.
 */
@NullMarked
package dev.saccade.runtime.internal.path;

import org.jspecify.annotations.NullMarked;
