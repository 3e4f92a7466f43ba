package dev.saccade.internal;

import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** One block of a PEM text (RFC 7468). What stands between blocks is ignored. */
public record Pem(String label, String body) {
  private static final int COLUMNS = 64;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----([^-]*+)-----END \\1-----");

  public static List<Pem> blocks(String text) {
    return BLOCK.matcher(text).results().map(at -> new Pem(at.group(1), at.group(2))).toList();
  }

  public static List<Pem> blocks(String text, String label) {
    return blocks(text).stream().filter(block -> block.label.equals(label)).toList();
  }

  public static String write(String label, byte[] der) {
    String body = Base64.getMimeEncoder(COLUMNS, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  /** The block's bytes; an {@link IllegalArgumentException} if it is damaged. */
  public byte[] der() {
    return Base64.getDecoder().decode(body.replaceAll("\\s", ""));
  }
}
