/**
 * Tests of the packaged firmware, which may use every module. This file also makes the module's
 * folder of classes, whose absence a forked javac warns of.
 */
@NullMarked
package dev.saccade.scenarios;

import org.jspecify.annotations.NullMarked;
