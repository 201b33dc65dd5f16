package org.countbound.format.files;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.countbound.format.UserError;
import org.countbound.format.record.RecordFault;

/** The local disk, and standard input under the name {@code -}. */
public final class LocalFiles implements FileStore {
  public static final String STANDARD_INPUT = "-";

  private final InputStream standardInput;

  public LocalFiles(InputStream standardInput) {
    this.standardInput = standardInput;
  }

  @Override
  public String locate(String text) throws IOException {
    try {
      return text.equals(STANDARD_INPUT) || text.isEmpty()
          ? text
          : Path.of(text).toAbsolutePath().toString();
    } catch (InvalidPathException malformed) {
      throw GarbledName.mayBe(text)
          ? GarbledName.refusal(text)
          : new UserError("cannot use the path " + RecordFault.quote(text), malformed);
    }
  }

  @Override
  public Optional<FileEntry> status(String location) throws IOException {
    if (location.equals(STANDARD_INPUT)) {
      return Optional.of(FileEntry.of(location, FileEntry.Kind.STREAM));
    }
    return location.isEmpty() ? Optional.empty() : statusOnDisk(location);
  }

  /** Unlike {@link File#exists}, this does not take a failing disk for a missing file. */
  public static Optional<FileEntry> statusOnDisk(String location) throws IOException {
    try {
      return statusOf(Path.of(location), location);
    } catch (InvalidPathException absent) {
      return Optional.empty();
    }
  }

  private static Optional<FileEntry> statusOf(Path path, String location) throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      boolean regular = file.isRegularFile();
      FileEntry.Kind other = file.isDirectory() ? FileEntry.Kind.FOLDER : FileEntry.Kind.STREAM;
      return Optional.of(
          new FileEntry(
              location,
              regular ? FileEntry.Kind.FILE : other,
              regular ? file.size() : -1,
              regular ? file.lastModifiedTime().to(TimeUnit.NANOSECONDS) : 0,
              "",
              isGarbled(path)));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (FileSystemException failure) {
      // The JDK has no types for a loop of links, or for a path that leads through a file.
      if (String.valueOf(failure.getReason()).matches("Too many levels.*|Not a directory")) {
        return Optional.empty();
      }
      throw failure;
    }
  }

  /** A path from a listing holds the name's own bytes, which its text may have lost. */
  private static boolean isGarbled(Path path) {
    try {
      return GarbledName.mayBe(path.toString()) && !Path.of(path.toString()).equals(path);
    } catch (InvalidPathException unspellable) {
      return true;
    }
  }

  @Override
  public List<FileEntry> children(String folder) throws IOException {
    return childrenOnDisk(folder);
  }

  /** Every entry of a local folder, including those that Hadoop's listing would leave out. */
  public static List<FileEntry> childrenOnDisk(String folder) throws IOException {
    List<FileEntry> children = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(Path.of(folder))) {
      for (Path entry : entries) {
        children.add(
            statusOf(entry, entry.toString())
                .orElse(FileEntry.of(entry.toString(), FileEntry.Kind.UNOPENABLE)));
      }
    } catch (DirectoryIteratorException failure) {
      throw new IOException(
          UserError.describe(requireNonNullElse(failure.getCause(), failure)), failure);
    }
    return children;
  }

  @Override
  public String identity(String location) throws IOException {
    return location.equals(STANDARD_INPUT) ? location : new File(location).getCanonicalPath();
  }

  @Override
  public Optional<String> parent(String location) throws IOException {
    return Optional.ofNullable(new File(identity(location)).getParent());
  }

  @Override
  public SeekableStream open(String location) throws IOException {
    if (location.equals(STANDARD_INPUT)) {
      return SeekableStream.of(
          standardInput,
          position -> {
            throw new IOException("standard input cannot seek");
          });
    }
    FileInputStream in = new FileInputStream(location);
    return SeekableStream.of(in, position -> in.getChannel().position(position));
  }

  @Override
  public boolean isShared(String location) {
    return true;
  }
}
