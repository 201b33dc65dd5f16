package org.countbound.format.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.countbound.format.record.RecordFault;

/** Formats that are not read, but are known well enough to say so, and what to do. */
enum ForeignFormat {
  EXCEL(
      "an Excel workbook or another Office file",
      Remedy.SHEET,
      "(?s)PK\\x03\\x04.{26}(?:\\[Content_Types]\\.xml|_rels/|docProps/|xl/)|\\xd0\\xcf\\x11\\xe0"),
  OPEN_DOCUMENT(
      "an OpenDocument file", Remedy.SHEET, "(?s)PK\\x03\\x04.{26}mimetypeapplication/vnd\\.oasis"),
  LZ4("compressed with LZ4", Remedy.UNPACK, "\\x04\\x22\\x4d\\x18"),
  LEGACY_CODEC("compressed with compress or lzip", Remedy.UNPACK, "\\x1f\\x9d|LZIP\\x01"),
  SEVEN_ZIP("a 7z archive", Remedy.UNPACK, "7z\\xbc\\xaf\\x27\\x1c"),
  RAR("a RAR archive", Remedy.UNPACK, "Rar!\\x1a\\x07"),
  AR("an ar archive", Remedy.UNPACK, "!<arch>\\n"),
  CPIO("a cpio archive", Remedy.UNPACK, "07070[127]\\p{XDigit}{70}"),
  NUMPY("a NumPy array", "write it as text with numpy.savetxt", "\\x93NUMPY"),
  PICKLE("a Python pickle", Remedy.FRAME, "\\x80[\\x02-\\x05]"),
  R_DATA(
      "R's own data format",
      "write it with write.csv or jsonlite::stream_out",
      "(?:RD[AX][23]\\n)?X\\n\\x00\\x00\\x00"),
  ARROW("Arrow or Feather", Remedy.FRAME, "ARROW1\\x00|FEA1"),
  ORC("ORC", Remedy.TABLE, "ORC[\\x00-\\x1f\\x80-\\xff]"),
  AVRO("Avro", Remedy.TABLE, "Obj\\x01"),
  HDF5("HDF5 or a MATLAB file", Remedy.FRAME, "\\x89HDF|MATLAB \\d\\.\\d MAT-file"),
  SQLITE(
      "an SQLite database", "export the table with sqlite3 -header -csv", "SQLite format 3\\x00"),
  DOCUMENT("a PDF or a picture", Remedy.RECORD, "%PDF-|\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a"),
  // The rest are text, and are looked for only where no format that is read was found.
  GIT_POINTER("a Git LFS pointer", "fetch the data with git lfs pull", "version https://git-lfs"),
  MARKUP("XML or HTML", Remedy.RECORD, "(?i)\\s*+<(?:\\?xml|!doctype|html)"),
  OPB(
      "a pseudo-Boolean (OPB) model",
      Remedy.CONSTRAINT,
      "(?m)\\* ?#variable=" + "|^(?:min: *+)?[+-]?\\d++ ++~?x\\d++ ++[+-]?\\d++ ++~?x\\d"),
  LP(
      "an LP model",
      Remedy.CONSTRAINT,
      "(?im)^ *+(?:subject to|such that|s\\.t\\.):? *+$" + "|^ *+(?:max|min): .*;"),
  MPS("an MPS model", Remedy.CONSTRAINT, "(?m)^ROWS *+\\R *+[NLGE] "),
  MINIZINC(
      "MiniZinc",
      Remedy.RECORD,
      "(?m)^(?:solve (?:maximize|minimize|satisfy)|array ?\\[.{1,80}] of "
          + "|\\w++ *+= *+(?:\\[[^]]{0,9999}+]|\\d++) *+;)"),
  AMPL("AMPL or MathProg", Remedy.RECORD, "(?m)^param\\b.{0,80}:="),
  DIMACS("a DIMACS formula", Remedy.CONSTRAINT, "(?m)^p w?cnf \\d"),
  MOTIF(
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

  private final String description;
  private final String advice;
  private final String sign;

  ForeignFormat(String description, String advice, String sign) {
    this.description = description;
    this.advice = advice;
    this.sign = sign;
  }

  private static final Map<ForeignFormat, Pattern> SIGNS = new ConcurrentHashMap<>();

  /** A binary format, by its first bytes. */
  static Optional<RecordFault> ofBinary(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return EnumSet.range(EXCEL, DOCUMENT).stream()
        .filter(format -> format.in(text).lookingAt())
        .findFirst()
        .map(ForeignFormat::refusal);
  }

  /** A text format, by a line near its start. */
  static Optional<RecordFault> ofText(String head) {
    return EnumSet.range(GIT_POINTER, MOTIF).stream()
        .filter(
            format ->
                format.compareTo(OPB) < 0 ? format.in(head).lookingAt() : format.in(head).find())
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
