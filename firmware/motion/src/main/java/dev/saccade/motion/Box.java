package dev.saccade.motion;

/** A rectangle around a moving object, in the picture's pixels from its top left corner. */
public record Box(int x, int y, int width, int height) {}
