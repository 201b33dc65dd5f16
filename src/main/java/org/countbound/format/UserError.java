package org.countbound.format;

import java.nio.file.AccessDeniedException;

/** Wrong usage, or input or output that cannot be used. The message alone tells the user why. */
public class UserError extends RuntimeException {
  public UserError(String message) {
    super(message);
  }

  public UserError(String message, Throwable cause) {
    super(message + ": " + describe(cause), cause);
  }

  /** The first line of an exception's message, or its kind. */
  public static String describe(Throwable cause) {
    String message = cause.getMessage();
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    Throwable inner = cause.getCause();
    if (inner != null && inner.toString().equals(message)) {
      // A mere wrapper, whose message would show the name of a class.
      return describe(inner);
    }
    return message == null
        ? cause.getClass().getSimpleName()
        : message.lines().findFirst().orElse("");
  }
}
