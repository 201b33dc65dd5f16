package org.countbound.format.files;

import java.io.Serializable;

/**
 * What a {@link FileStore} knows of a file or folder.
 *
 * @param location absolute, in the store's own spelling, with {@code /} between names
 * @param length negative if unknown
 * @param etag empty where the store has none
 * @param garbled whether Java could not decode the name, so that the location does not lead to it
 */
public record FileEntry(
    String location, Kind kind, long length, long modified, String etag, boolean garbled)
    implements Serializable {
  /** What an entry is. */
  public enum Kind {
    FILE,
    FOLDER,
    /** A pipe or terminal, which can be read only once. */
    STREAM,
    /** A broken link, or a pipe where the input may be read twice. */
    UNOPENABLE
  }

  /** An entry with no length or time. */
  public static FileEntry of(String location, Kind kind) {
    return new FileEntry(location, kind, -1, 0, "", false);
  }

  public String name() {
    return location.substring(location.lastIndexOf('/') + 1);
  }

  public boolean isFolder() {
    return kind == Kind.FOLDER;
  }

  /** Object stores round times differently in a listing and for one file, so etags come first. */
  boolean hasSameContentsAs(FileEntry other) {
    boolean tagged = !etag.isEmpty() && !other.etag.isEmpty();
    return kind == other.kind
        && length == other.length
        && (tagged ? etag.equals(other.etag) : modified == other.modified);
  }
}
