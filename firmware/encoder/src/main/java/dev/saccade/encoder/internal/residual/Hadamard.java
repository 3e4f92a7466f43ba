package dev.saccade.encoder.internal.residual;

/** The second transform of DC coefficients (8.5.10, 8.5.11.1), which is its own inverse. */
final class Hadamard {
  private Hadamard() {}

  static void twoByTwo(int a, int b, int c, int d, short[] out) {
    out[0] = (short) (a + b + c + d);
    out[1] = (short) (a - b + c - d);
    out[2] = (short) (a + b - c - d);
    out[3] = (short) (a - b - c + d);
  }

  static void fourByFour(int[] c) {
    for (int i = 0; i < 4; i++) {
      line(c, 4 * i, 1);
    }
    for (int i = 0; i < 4; i++) {
      line(c, i, 4);
    }
  }

  private static void line(int[] c, int at, int step) {
    int firstSum = c[at] + c[at + step];
    int firstDifference = c[at] - c[at + step];
    int secondSum = c[at + 2 * step] + c[at + 3 * step];
    int secondDifference = c[at + 2 * step] - c[at + 3 * step];
    c[at] = firstSum + secondSum;
    c[at + step] = firstSum - secondSum;
    c[at + 2 * step] = firstDifference - secondDifference;
    c[at + 3 * step] = firstDifference + secondDifference;
  }
}
