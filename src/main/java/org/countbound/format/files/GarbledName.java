package org.countbound.format.files;

import org.countbound.format.UserError;

/** A file's name whose bytes are not text in the locale's encoding. Java cannot open it by name. */
final class GarbledName {
  private static final char REPLACEMENT = 0xFFFD;

  private GarbledName() {}

  /** Whether the text has the mark that Java leaves for bytes that it cannot decode. */
  static boolean mayBe(String path) {
    return path.indexOf(REPLACEMENT) >= 0;
  }

  static UserError refusal(String path) {
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    return new UserError(
        "cannot open the input %s, since its name is not in %s, the encoding of Java's locale; rename it%s"
            .formatted(path, encoding, encoding.equals("UTF-8") ? "" : ", or set LC_ALL=C.UTF-8"));
  }
}
