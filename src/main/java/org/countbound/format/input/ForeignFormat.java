package org.countbound.format.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.countbound.format.record.RecordFault;

/** Formats that are not read, but are known well enough to say so, and what to do. */
enum ForeignFormat {
  EXCEL(
      Sign.BINARY,
      "an Excel workbook or another Office file",
      Remedy.SHEET,
      "(?s)PK\\x03\\x04.{26}(?:\\[Content_Types]\\.xml|_rels/|docProps/|xl/)|\\xd0\\xcf\\x11\\xe0"),
  OPEN_DOCUMENT(
      Sign.BINARY,
      "an OpenDocument file",
      Remedy.SHEET,
      "(?s)PK\\x03\\x04.{26}mimetypeapplication/vnd\\.oasis"),
  LZ4(Sign.BINARY, "compressed with LZ4", Remedy.UNPACK, "\\x04\\x22\\x4d\\x18"),
  LEGACY_CODEC(
      Sign.BINARY, "compressed with compress or lzip", Remedy.UNPACK, "\\x1f\\x9d|LZIP\\x01"),
  SEVEN_ZIP(Sign.BINARY, "a 7z archive", Remedy.UNPACK, "7z\\xbc\\xaf\\x27\\x1c"),
  RAR(Sign.BINARY, "a RAR archive", Remedy.UNPACK, "Rar!\\x1a\\x07"),
  AR(Sign.BINARY, "an ar archive", Remedy.UNPACK, "!<arch>\\n"),
  CPIO(Sign.BINARY, "a cpio archive", Remedy.UNPACK, "07070[127]\\p{XDigit}{70}"),
  NUMPY(Sign.BINARY, "a NumPy array", "write it as text with numpy.savetxt", "\\x93NUMPY"),
  PICKLE(Sign.BINARY, "a Python pickle", Remedy.FRAME, "\\x80[\\x02-\\x05]"),
  R_DATA(
      Sign.BINARY,
      "R's own data format",
      "write it with write.csv or jsonlite::stream_out",
      "(?:RD[AX][23]\\n)?X\\n\\x00\\x00\\x00"),
  ARROW(Sign.BINARY, "Arrow or Feather", Remedy.FRAME, "ARROW1\\x00|FEA1"),
  ORC(Sign.BINARY, "ORC", Remedy.TABLE, "ORC[\\x00-\\x1f\\x80-\\xff]"),
  AVRO(Sign.BINARY, "Avro", Remedy.TABLE, "Obj\\x01"),
  HDF5(Sign.BINARY, "HDF5 or a MATLAB file", Remedy.FRAME, "\\x89HDF|MATLAB \\d\\.\\d MAT-file"),
  SQLITE(
      Sign.BINARY,
      "an SQLite database",
      "export the table with sqlite3 -header -csv",
      "SQLite format 3\\x00"),
  DOCUMENT(
      Sign.BINARY, "a PDF or a picture", Remedy.RECORD, "%PDF-|\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a"),
  GIT_POINTER(
      Sign.TEXT_START,
      "a Git LFS pointer",
      "fetch the data with git lfs pull",
      "version https://git-lfs"),
  MARKUP(Sign.TEXT_START, "XML or HTML", Remedy.RECORD, "(?i)\\s*+<(?:\\?xml|!doctype|html)"),
  OPB(
      Sign.TEXT_LINE,
      "a pseudo-Boolean (OPB) model",
      Remedy.CONSTRAINT,
      "(?m)\\* ?#variable=" + "|^(?:min: *+)?[+-]?\\d++ ++~?x\\d++ ++[+-]?\\d++ ++~?x\\d"),
  LP(
      Sign.TEXT_LINE,
      "an LP model",
      Remedy.CONSTRAINT,
      "(?im)^ *+(?:subject to|such that|s\\.t\\.):? *+$" + "|^ *+(?:max|min): .*;"),
  MPS(Sign.TEXT_LINE, "an MPS model", Remedy.CONSTRAINT, "(?m)^ROWS *+\\R *+[NLGE] "),
  MINIZINC(
      Sign.TEXT_LINE,
      "MiniZinc",
      Remedy.RECORD,
      "(?m)^(?:solve (?:maximize|minimize|satisfy)|array ?\\[.{1,80}] of "
          + "|\\w++ *+= *+(?:\\[[^]]{0,9999}+]|\\d++) *+;)"),
  AMPL(Sign.TEXT_LINE, "AMPL or MathProg", Remedy.RECORD, "(?m)^param\\b.{0,80}:="),
  DIMACS(Sign.TEXT_LINE, "a DIMACS formula", Remedy.CONSTRAINT, "(?m)^p w?cnf \\d"),
  MOTIF(
      Sign.TEXT_LINE,
      "a motif file (MEME, JASPAR, HOMER or TRANSFAC)",
      "write each position's four scores as one of the sets of a sum, as in docs/recipes.md",
      "(?m)^MEME version|^letter-probability matrix"
          + "|^P[0O]\\s++A\\s++C\\s++G\\s++T"
          + "|^>.*+\\R[ \\t]*+(?:A[ \\t]*+[\\[|]|[\\d.]++[ \\t]++[\\d.])");

  /** Ways out that several formats share. */
  private static final class Remedy {
    static final String EXAMPLE = "{\"weights\": [3, 5, 8], \"capacity\": 9}";
    static final String SHEET = "save the sheet as CSV";
    static final String UNPACK = "unpack it first";
    static final String FRAME = "load it in pandas, and write it with to_parquet or to_csv";
    static final String TABLE = "write it as Parquet, or give run a --table over it";
    static final String RECORD = "write its numbers as JSON, such as " + EXAMPLE;
    static final String CONSTRAINT =
        "if it has one linear constraint on 0/1 variables, write that as JSON, such as"
            + " {\"problem\": \"sum\", \"weights\": [3, 5, 8], \"at_most\": 9} for <= 9, with"
            + " at_least for >= and equal_to for =";
  }

  /** Where a format shows itself. Text is looked at only where no format that is read was found. */
  private enum Sign {
    BINARY,
    TEXT_START,
    TEXT_LINE
  }

  private final Sign place;
  private final String description;
  private final String advice;
  private final String sign;

  ForeignFormat(Sign place, String description, String advice, String sign) {
    this.place = place;
    this.description = description;
    this.advice = advice;
    this.sign = sign;
  }

  private static final Map<ForeignFormat, Pattern> SIGNS = new ConcurrentHashMap<>();

  /** A binary format, by its first bytes. */
  static Optional<RecordFault> ofBinary(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return Arrays.stream(values())
        .filter(format -> format.place == Sign.BINARY)
        .filter(format -> format.in(text).lookingAt())
        .findFirst()
        .map(ForeignFormat::refusal);
  }

  /** A text format, by a line near its start. */
  static Optional<RecordFault> ofText(String head) {
    return Arrays.stream(values())
        .filter(format -> format.place != Sign.BINARY)
        .filter(
            format ->
                format.place == Sign.TEXT_START
                    ? format.in(head).lookingAt()
                    : format.in(head).find())
        .findFirst()
        .map(ForeignFormat::refusal);
  }

  private Matcher in(String text) {
    return SIGNS.computeIfAbsent(this, format -> Pattern.compile(sign)).matcher(text);
  }

  private RecordFault refusal() {
    return RecordFault.invalid("the file is " + description + ", which is not read; " + advice);
  }
}
