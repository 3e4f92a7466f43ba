package dev.saccade.encoder.internal.entropy;

import java.util.StringTokenizer;

/** Reads the standard's longer tables from text, which keeps their rows as rows. */
final class Numbers {
  private Numbers() {}

  static int[] parse(String table) {
    StringTokenizer tokens = new StringTokenizer(table, ", \n");
    int[] numbers = new int[tokens.countTokens()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Integer.parseInt(tokens.nextToken());
    }
    return numbers;
  }
}
