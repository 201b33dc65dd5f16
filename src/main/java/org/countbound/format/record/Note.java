package org.countbound.format.record;

/** The kinds of note on a record. */
public enum Note {
  /** Something was assumed, left out or rounded. */
  ASSUMED,

  /** The reading could have been another, so the note says how to see it. */
  DOUBT,

  /**
   * A likely reading, as in "'1.234' is read as a number near 1", which is worth a word only beside
   * a count of everything or nothing.
   */
  DOUBT_IF_TRIVIAL,

  /** Something beside the instance was not read. These come last, since there can be many. */
  UNREAD
}
