package org.countbound.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.countbound.format.record.InputLimits;
import org.countbound.format.record.RecordFault;

/**
 * A JSON value as its place in a record's bytes, so that its numbers keep every digit.
 *
 * @param names gives the name by which a key is read
 */
record JsonSpan(byte[] bytes, int from, int to, UnaryOperator<String> names) {
  /** A key, under the name by which it is read, with its value. */
  record Member(String key, JsonSpan value) {}

  static JsonSpan of(String json) {
    byte[] bytes = json.getBytes(UTF_8);
    return new JsonSpan(bytes, 0, bytes.length, UnaryOperator.identity());
  }

  static JsonSpan ofText(String text) {
    return of("\"" + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"");
  }

  JsonParser parser() throws IOException {
    return JsonValues.JSON.createParser(bytes, from, to - from);
  }

  boolean isObject() {
    return bytes[from] == '{';
  }

  boolean isList() {
    return bytes[from] == '[';
  }

  boolean isNull() {
    return bytes[from] == 'n';
  }

  boolean isScalar() {
    return !isObject() && !isList();
  }

  /** A scalar as text. */
  String text() throws IOException {
    try (JsonParser parser = parser()) {
      parser.nextToken();
      return parser.getText();
    }
  }

  /** The members of an object, or the elements of a list under empty keys; at most so many. */
  List<Member> members(int most) throws IOException {
    List<Member> members = new ArrayList<>();
    try (JsonParser parser = parser()) {
      if (!parser.nextToken().isStructStart()) {
        return members;
      }
      for (JsonToken token = parser.nextToken();
          !token.isStructEnd() && members.size() < most;
          token = parser.nextToken()) {
        String key = "";
        if (token == JsonToken.FIELD_NAME) {
          key = names.apply(parser.currentName());
          token = parser.nextToken();
        }
        int start = from + (int) parser.currentTokenLocation().getByteOffset();
        if (token.isStructStart()) {
          parser.skipChildren();
        } else {
          parser.finishToken();
        }
        int end = from + (int) parser.currentLocation().getByteOffset();
        members.add(new Member(key, new JsonSpan(bytes, start, end, names)));
      }
    }
    return members;
  }

  /** All members or elements. Throws a {@link RecordFault} if there are too many to hold. */
  List<Member> members() throws IOException {
    List<Member> members = members(InputLimits.FRAME_ROWS + 1);
    if (members.size() > InputLimits.FRAME_ROWS) {
      throw InputLimits.passed(
          "the object holds",
          InputLimits.FRAME_ROWS,
          "rows or items; write JSON Lines, with weights as a list");
    }
    return members;
  }
}
