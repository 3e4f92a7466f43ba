package dev.saccade.encoder.internal.entropy;

import java.util.StringTokenizer;

/** The standard's CAVLC codes. Each entry is the code with a 1 bit put in front of it. */
final class CavlcTables {
  /** Table 9-5 for nC under 2, 4 and 8, by 4 x TotalCoeff + TrailingOnes. */
  static final int[][] TOKENS = {
    pair(
        """
        1 0 0 0  6 2 0 0  8 6 3 0  9 8 7 5  10 9 8 6  11 10 9 7  13 11 10 8  13 13 11 9  13 13 13 10
        14 14 13 11  14 14 14 13  15 15 14 14  15 15 15 14  16 15 15 15  16 16 16 15  16 16 16 16
        16 16 16 16
        """,
        """
        1 0 0 0  5 1 0 0  7 4 1 0  7 6 5 3  7 6 5 3  7 6 5 4  15 6 5 4  11 14 5 4  8 10 13 4
        15 14 9 4  11 10 13 12  15 14 9 12  11 10 13 8  15 1 9 12  11 14 13 8  7 10 9 12  4 6 5 8
        """),
    pair(
        """
        2 0 0 0  6 2 0 0  6 5 3 0  7 6 6 4  8 6 6 4  8 7 7 5  9 8 8 6  11 9 9 6  11 11 11 7
        12 11 11 9  12 12 12 11  12 12 12 11  13 13 13 12  13 13 13 13  13 14 13 13  14 14 14 13
        14 14 14 14
        """,
        """
        3 0 0 0  11 2 0 0  7 7 3 0  7 10 9 5  7 6 5 4  4 6 5 6  7 6 5 8  15 6 5 4  11 14 13 4
        15 10 9 4  11 14 13 12  8 10 9 8  15 14 13 12  11 10 9 12  7 11 6 8  9 8 10 1  7 6 5 4
        """),
    pair(
        """
        4 0 0 0  6 4 0 0  6 5 4 0  6 5 5 4  7 5 5 4  7 5 5 4  7 6 6 4  7 6 6 4  8 7 7 5
        8 8 7 6  9 8 8 7  9 9 8 8  9 9 9 8  10 9 9 9  10 10 10 10  10 10 10 10  10 10 10 10
        """,
        """
        15 0 0 0  15 14 0 0  11 15 13 0  8 12 14 12  15 10 11 11  11 8 9 10  9 14 13 9  8 10 9 8
        15 14 13 13  11 14 10 12  15 10 13 12  11 14 9 12  8 10 13 8  13 7 9 12  9 12 11 10
        5 8 7 6  1 4 3 2
        """)
  };

  static final int[] CHROMA_DC_TOKENS =
      pair(
          "2 0 0 0  6 1 0 0  6 6 3 0  6 7 7 6  6 8 8 7",
          "1 0 0 0  7 1 0 0  4 6 1 0  3 3 2 5  2 3 2 0");

  /** Tables 9-7 and 9-8, by TotalCoeff - 1 and total_zeros. */
  static final int[][] TOTAL_ZEROS =
      codes(
          """
          1 011 010 0011 0010 00011 00010 000011 000010 0000011 0000010 00000011 00000010 \
          000000011 000000010 000000001
          111 110 101 100 011 0101 0100 0011 0010 00011 00010 000011 000010 000001 000000
          0101 111 110 101 0100 0011 100 011 0010 00011 00010 000001 00001 000000
          00011 111 0101 0100 110 101 100 0011 011 0010 00010 00001 00000
          0101 0100 0011 111 110 101 100 011 0010 00001 0001 00000
          000001 00001 111 110 101 100 011 010 0001 001 000000
          000001 00001 101 100 011 11 010 0001 001 000000
          000001 0001 00001 011 11 10 010 001 000000
          000001 000000 0001 11 10 001 01 00001
          00001 00000 001 11 10 01 0001
          0000 0001 001 010 1 011
          0000 0001 01 1 001
          000 001 1 01
          00 01 1
          0 1
          """);

  /** Table 9-9. */
  static final int[][] CHROMA_DC_TOTAL_ZEROS = codes("1 01 001 000\n1 01 00\n1 0");

  /** Table 9-10, by zerosLeft - 1 and run_before. */
  static final int[][] RUNS =
      codes(
          """
          1 0
          1 01 00
          11 10 01 00
          11 10 01 001 000
          11 10 011 010 001 000
          11 000 001 011 010 101 100
          111 110 101 100 011 010 001 0001 00001 000001 0000001 00000001 000000001 0000000001 \
          00000000001
          """);

  /** Table 9-4, turned round: the codeNum of each coded_block_pattern. */
  static final int[] INTRA_PATTERNS =
      inverse(
          """
          47 31 15 0 23 27 29 30 7 11 13 14 39 43 45 46 16 3 5 10 12 19 21 26
          28 35 37 42 44 1 2 4 8 17 18 20 24 6 9 22 25 32 33 34 36 40 38 41
          """);

  static final int[] INTER_PATTERNS =
      inverse(
          """
          0 16 1 2 4 8 32 3 5 10 12 15 47 7 11 13 14 6 9 31 35 37 42 44
          33 34 36 40 39 43 45 46 17 18 20 24 19 21 26 28 23 27 29 30 22 25 38 41
          """);

  private CavlcTables() {}

  private static int[] pair(String lengths, String values) {
    int[] codes = Numbers.parse(values);
    int[] bits = Numbers.parse(lengths);
    for (int i = 0; i < codes.length; i++) {
      codes[i] |= 1 << bits[i];
    }
    return codes;
  }

  private static int[][] codes(String table) {
    return table.lines().map(CavlcTables::codesOfLine).toArray(int[][]::new);
  }

  private static int[] codesOfLine(String line) {
    StringTokenizer tokens = new StringTokenizer(line);
    int[] codes = new int[tokens.countTokens()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = Integer.parseInt("1" + tokens.nextToken(), 2);
    }
    return codes;
  }

  private static int[] inverse(String table) {
    int[] patterns = Numbers.parse(table);
    int[] codeNumbers = new int[patterns.length];
    for (int i = 0; i < patterns.length; i++) {
      codeNumbers[patterns[i]] = i;
    }
    return codeNumbers;
  }
}
