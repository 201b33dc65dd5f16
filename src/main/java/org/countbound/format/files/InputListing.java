package org.countbound.format.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.countbound.format.UserError;
import org.countbound.format.record.FileNames;
import org.countbound.format.record.Origin;
import org.jspecify.annotations.Nullable;

/** The files that some input paths name, each once, in a fixed order. */
public final class InputListing {

  /** Past this many files in a folder, one listing is cheaper than asking after each. */
  private static final int MOST_SINGLE_CHECKS = 8;

  private static final String UNFINISHED = " (unfinished copy)";
  private static final String UNOPENABLE = " (cannot be opened)";

  private final FileStore store;
  private final ListAhead ahead;
  private final @Nullable Output output;
  private final FolderChecks checks;
  private final Map<String, InputFile> files = new LinkedHashMap<>();
  private final Set<String> folders = new HashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private final List<String> markers = new ArrayList<>();

  /**
   * The output folder, which is never input.
   *
   * @param lock the name of a file that only this folder holds, which shows it under any spelling
   */
  public record Output(String identity, String lock) {}

  /** Lists the inputs, and refuses any that is missing, empty, managed or within the output. */
  public InputListing(FileStore store, List<String> inputs, @Nullable Output output) {
    this.store = store;
    this.output = output;
    ahead = new ListAhead(store);
    checks = new FolderChecks(ahead, output);
    Collection<String> locations = ahead.fetchAll(inputs, store::locate).values();
    fetchAround(ahead.fetchStatuses(locations), String.join(", ", inputs));
    inputs.forEach(this::add);
  }

  public Collection<InputFile> files() {
    return files.values();
  }

  /**
   * What gave no row, apart from {@link #markers}, with the reason unless it is bookkeeping.
   *
   * @param inReading what showed only when the files were read
   */
  public List<String> skipped(List<String> inReading) {
    return Stream.concat(inReading.stream(), skipped.stream()).distinct().toList();
  }

  /** Whether something among what was {@link #skipped} may hold records. */
  public static boolean anyUnread(List<String> skipped) {
    return skipped.stream()
        .anyMatch(name -> name.endsWith(UNFINISHED) || name.endsWith(UNOPENABLE));
  }

  /** The refusal of inputs that gave no row at all. */
  public static UserError withoutRecords(List<String> inputs, List<String> skipped) {
    return new UserError(
        "the input %s holds no records%s"
            .formatted(
                String.join(", ", inputs),
                skipped.stream()
                    .filter(name -> !name.endsWith(InputFile.WITHOUT_RECORDS))
                    .findFirst()
                    .map(name -> "; among what is skipped is " + name)
                    .orElse("")));
  }

  /** Files such as {@code _SUCCESS}, which nearly every data set has. */
  public List<String> markers() {
    return markers;
  }

  /** The identity of the file that a name from earlier results stands for, if it is still there. */
  public Optional<String> find(String name) {
    return ask(
        name,
        () -> {
          try {
            String location = store.locate(name);
            return store.status(location).isPresent()
                ? Optional.of(store.identity(location))
                : Optional.empty();
          } catch (UserError | AccessDeniedException notReachableFromHere) {
            return Optional.empty();
          }
        });
  }

  /** The name under which a file with this identity is among the inputs, if it is. */
  public Optional<String> nameOf(String identity) {
    return Optional.ofNullable(files.get(identity)).map(file -> file.origin().file());
  }

  /** Throws a {@link StorageFailure} if any file is no longer as it was listed. */
  public void verify() {
    Map<String, List<InputFile>> byFolder =
        files().stream()
            .filter(file -> file.entry().kind() == FileEntry.Kind.FILE)
            .collect(Collectors.groupingBy(file -> folderOf(file.entry())));
    List<List<InputFile>> groups = new ArrayList<>();
    for (List<InputFile> own : byFolder.values()) {
      groups.addAll(
          own.size() > MOST_SINGLE_CHECKS ? List.of(own) : own.stream().map(List::of).toList());
    }
    for (Optional<InputFile> changed : store.askAll(groups, this::firstChanged)) {
      if (changed.isPresent()) {
        throw StorageFailure.changed(changed.get().subject());
      }
    }
  }

  private Optional<InputFile> firstChanged(List<InputFile> ofOneFolder) {
    Map<String, FileEntry> now = new HashMap<>();
    if (ofOneFolder.size() > 1) {
      String folder = folderOf(ofOneFolder.get(0).entry());
      ask(folder, () -> listIfAllowed(folder)).forEach(entry -> now.put(entry.name(), entry));
    }
    return ofOneFolder.stream()
        .filter(
            file ->
                Optional.ofNullable(now.get(file.entry().name()))
                    .or(
                        () ->
                            ask(file.origin().file(), () -> store.status(file.entry().location())))
                    .filter(file.entry()::hasSameContentsAs)
                    .isEmpty())
        .findFirst();
  }

  private List<FileEntry> listIfAllowed(String folder) throws IOException {
    try {
      return store.children(folder);
    } catch (AccessDeniedException onlyItsFilesAreReadable) {
      return List.of();
    }
  }

  private static String folderOf(FileEntry entry) {
    return entry.location().substring(0, entry.location().length() - entry.name().length());
  }

  static UserError withinOutput(String input) {
    return new UserError(
        "the output folder contains the input " + input + "; choose another --output");
  }

  static <T> T ask(String input, StorageFailure.Request<T> request) {
    return StorageFailure.retrying("the input " + input, request);
  }

  private void fetchAround(List<FileEntry> entries, String input) {
    ahead.fetchStatuses(ask(input, () -> checks.probesAbove(entries)));
    ahead.fetchTrees(entries);
  }

  private void add(String input) {
    String location = ask(input, () -> store.locate(input));
    FileEntry entry = ask(input, () -> ahead.status(location)).orElse(null);
    if (entry != null && FileNames.isUnfinishedCopy(entry.name(), entry.isFolder())) {
      throw new UserError(
          "the input "
              + input
              + " is an unfinished copy; wait for it, or rename it if it is whole");
    }

    if (!(entry == null ? addMatches(input) : visit(entry, Origin.of(input), true, null))) {
      throw new UserError("the input " + input + " is empty");
    }
  }

  private boolean addMatches(String pattern) {
    if (GlobSyntax.firstWildcard(pattern, 0) < 0) {
      throw absent(pattern, " does not exist");
    }
    List<Glob.Match> matches =
        new Glob(store, output == null ? null : output.lock(), skipped::add).matches(pattern);
    if (matches.isEmpty()) {
      throw absent(pattern, " matches no file");
    }
    fetchAround(matches.stream().map(Glob.Match::entry).toList(), pattern);
    boolean found = false;
    for (Glob.Match match : matches) {
      if (output == null || !match.entry().name().equals(output.lock())) {
        found |= visitUnlessSkipped(match.entry(), match.origin(), null);
      }
    }
    return found;
  }

  private static UserError absent(String input, String how) {
    return GarbledName.mayBe(input)
        ? GarbledName.refusal(input)
        : new UserError("the input " + input + how);
  }

  private void checkAncestors(FileEntry entry, String input) {
    if (entry.kind() != FileEntry.Kind.STREAM) {
      ask(
          input,
          () -> {
            checks.checkAncestors(entry, input);
            return entry;
          });
    }
  }

  private boolean visitUnlessSkipped(FileEntry entry, Origin origin, @Nullable String folder) {
    if (FileNames.isMarker(entry.name(), entry.isFolder())) {
      markers.add(origin.file());
    } else if (FileNames.isBookkeeping(entry.name(), entry.isFolder())) {
      skipped.add(origin.file());
    } else if (FileNames.isUnfinishedCopy(entry.name(), entry.isFolder())) {
      skipped.add(origin.file() + UNFINISHED);
    } else if (entry.kind() == FileEntry.Kind.UNOPENABLE) {
      skipped.add(origin.file() + UNOPENABLE);
    } else {
      return visit(
          entry,
          FileNames.mayBeUnfinished(entry.name()) ? origin.unfinished() : origin,
          false,
          folder);
    }
    return false;
  }

  /**
   * Returns whether any file at or below the entry may have contents.
   *
   * @param folder the identity of the folder whose listing gave the entry, if one did
   */
  private boolean visit(FileEntry entry, Origin origin, boolean named, @Nullable String folder) {
    String name = origin.file();
    if (entry.garbled()) {
      throw GarbledName.refusal(name);
    }
    String identity = ask(name, () -> store.identity(entry.location()));
    // An entry of a folder has other ancestors only if it is a link.
    if (folder == null || !identity.equals(FileStore.child(folder, entry.name()))) {
      checkAncestors(entry, name);
    }
    if (!entry.isFolder()) {
      if (output != null && identity.startsWith(FileStore.child(output.identity(), ""))) {
        throw withinOutput(name);
      }
      files.putIfAbsent(identity, new InputFile(entry, origin, named));
      return entry.length() != 0;
    }
    if (folders.contains(identity)) {
      return true;
    }
    List<FileEntry> children = new ArrayList<>(ask(name, () -> ahead.children(entry.location())));
    if (output != null && children.stream().anyMatch(child -> child.name().equals(output.lock()))) {
      if (named) {
        throw withinOutput(name);
      }
      return false;
    }
    folders.add(identity);
    children.sort(Comparator.comparing(FileEntry::name));
    ask(
        name,
        () -> {
          checks.checkContents(entry, children, name);
          return entry;
        });
    boolean found = false;
    for (FileEntry child : children) {
      found |= visitUnlessSkipped(child, origin.child(child.name(), child.isFolder()), identity);
    }
    return found;
  }
}
