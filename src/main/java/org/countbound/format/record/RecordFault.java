package org.countbound.format.record;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.countbound.format.RowStatus;
import org.countbound.format.UserError;

/** Why a record has no instance. It costs that record's rows and nothing else. */
public final class RecordFault extends RuntimeException {
  private static final int QUOTED_CHARS = 40;

  private final RowStatus status;
  private final String text;

  RecordFault(RowStatus status, String text) {
    super(text, null, false, false);
    this.status = status;
    this.text = text;
  }

  public static RecordFault invalid(String text) {
    return new RecordFault(RowStatus.INVALID, text);
  }

  public static RecordFault repeatedKey(String key) {
    return invalid("the key " + quote(key) + " appears twice; keep one");
  }

  public static RecordFault tooLarge(String text) {
    return new RecordFault(RowStatus.TOO_LARGE, text);
  }

  /** What anything that is thrown while a record is read costs that record. */
  public static RecordFault ofRecord(Throwable fault) {
    return fault instanceof RecordFault known ? known : ofProgram(fault);
  }

  /**
   * What a fault of the program costs a record. Failures of storage, cancellation and errors of the
   * JVM belong to no record, and are thrown again.
   */
  public static RecordFault ofProgram(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof UserError
          || cause instanceof UncheckedIOException
          || cause instanceof CancellationException
          || cause instanceof InterruptedException
          || cause instanceof OutOfMemoryError) {
        if (fault instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) fault;
      }
    }
    String place =
        Arrays.stream(fault.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.countbound."))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
    return new RecordFault(
        RowStatus.ERROR,
        "a fault of Countbound, not of the data: "
            + fault.getClass().getSimpleName()
            + (fault.getMessage() == null ? "" : " (" + UserError.describe(fault) + ")")
            + place
            + "; please report it, with this record");
  }

  /** A user's text in quotes, cut short. */
  public static String quote(String text) {
    return "'"
        + (text.codePointCount(0, text.length()) > QUOTED_CHARS
            ? text.substring(0, text.offsetByCodePoints(0, QUOTED_CHARS)) + "..."
            : text)
        + "'";
  }

  /** The same fault, said of a field or a place. */
  public RecordFault of(String subject) {
    return new RecordFault(status, subject + " " + text);
  }

  /** The same fault, with what to try. */
  public RecordFault advising(String advice) {
    return new RecordFault(status, text + "; " + advice);
  }

  public RowStatus status() {
    return status;
  }

  public String text() {
    return text;
  }
}
