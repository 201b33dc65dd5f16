package org.countbound.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Properties;

/** The version of this program, as the build stamped it. */
public final class Version {
  private Version() {}

  public static String get() {
    return stamped().getProperty("version", "unknown");
  }

  /** The commit, with "-dirty" if files differed from it. Empty for a build outside a checkout. */
  public static Optional<String> commit() {
    Properties stamped = stamped();
    return Optional.ofNullable(stamped.getProperty("commit"))
        .filter(commit -> commit.matches("\\p{XDigit}+"))
        .map(
            commit ->
                Boolean.parseBoolean(stamped.getProperty("dirty")) ? commit + "-dirty" : commit);
  }

  private static Properties stamped() {
    Properties stamped = new Properties();
    try (InputStream in = Version.class.getResourceAsStream("/org/countbound/version.properties")) {
      stamped.load(in);
    } catch (IOException broken) {
      throw new UncheckedIOException(broken);
    }
    return stamped;
  }
}
