package dev.saccade.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;

/** Which release this is. */
public final class Release {
  private static final String BUILD = "/META-INF/maven/dev.saccade/saccade-common/pom.properties";

  private Release() {}

  /** The version that the build wrote into the jar; {@code unpackaged} outside one. */
  public static String version() throws IOException {
    Properties build = new Properties();
    try (InputStream in = Release.class.getResourceAsStream(BUILD)) {
      if (in != null) {
        build.load(in);
      }
    }
    return build.getProperty("version", "unpackaged");
  }
}
