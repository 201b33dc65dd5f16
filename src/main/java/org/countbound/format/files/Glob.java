package org.countbound.format.files;

import static java.util.Objects.requireNonNull;
import static org.countbound.format.files.InputListing.ask;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.countbound.format.record.FileNames;
import org.countbound.format.record.Origin;
import org.jspecify.annotations.Nullable;

/** Finds what a path with wildcards names, on any store. Only what the user typed is a pattern. */
final class Glob {
  private static final Pattern ROOT = Pattern.compile("[A-Za-z][\\w+.-]*+:(?://[^/]*+)?+/|/");
  private static final String ANY_FOLDERS = "**";

  private final FileStore store;
  private final @Nullable String outputLock;
  private final Consumer<String> skipped;
  private final Map<String, List<FileEntry>> listings = new HashMap<>();

  /** An entry, spelled as the user spelled the part of the pattern before its first wildcard. */
  record Match(FileEntry entry, Origin origin) {
    Match child(FileEntry child, String name) {
      return new Match(child, origin.child(name, child.isFolder()));
    }
  }

  /** Wildcards pass by the folder that holds {@code outputLock}. */
  Glob(FileStore store, @Nullable String outputLock, Consumer<String> skipped) {
    this.store = store;
    this.outputLock = outputLock;
    this.skipped = skipped;
  }

  List<Match> matches(String pattern) {
    String fixed = pattern.substring(0, fixedLength(pattern));
    Optional<FileEntry> start = folder(fixed);
    List<String> alternatives = GlobSyntax.alternatives(pattern.substring(fixed.length()));
    List<Match> all = new ArrayList<>();
    for (String rest : alternatives) {
      List<Match> own =
          fixed.isEmpty() && ROOT.matcher(rest).lookingAt()
              ? matches(rest)
              : start
                  .map(entry -> walk(new Match(entry, Origin.of(fixed)), rest))
                  .orElse(List.of());
      if (own.isEmpty() && alternatives.size() > 1) {
        skipped.accept(fixed + rest + " (matches no file)");
      }
      own.stream().sorted(Comparator.comparing(match -> match.origin.file())).forEach(all::add);
    }
    return all;
  }

  /** A folder that exists is meant as it stands, even if it is called {@code run[1]}. */
  private int fixedLength(String pattern) {
    Matcher root = ROOT.matcher(pattern);
    int wildcard = GlobSyntax.firstWildcard(pattern, root.lookingAt() ? root.end() : 0);
    int plain = wildcard < 0 ? pattern.length() : wildcard;
    int end = pattern.lastIndexOf('/');
    while (end > plain
        && (pattern.substring(plain, end).contains("*")
            || folder(pattern.substring(0, end + 1)).isEmpty())) {
      end = pattern.lastIndexOf('/', end - 1);
    }
    return end > plain
        ? end + 1
        : pattern.lastIndexOf('/', Math.min(plain, (pattern + "\\").indexOf('\\'))) + 1;
  }

  private Optional<FileEntry> folder(String text) {
    return ask(text, () -> store.status(store.locate(text.isEmpty() ? "." : text)))
        .filter(FileEntry::isFolder);
  }

  private List<Match> walk(Match start, String rest) {
    List<Match> level = List.of(start);
    List<String> parts = Arrays.stream(rest.split("/")).filter(part -> !part.isEmpty()).toList();
    for (int i = 0; i < parts.size(); i++) {
      boolean last = i == parts.size() - 1 && !rest.endsWith("/");
      List<Match> folders = level.stream().filter(match -> match.entry.isFolder()).toList();
      Optional<String> literal = GlobSyntax.literal(parts.get(i));
      if (literal.isPresent()) {
        level = named(folders, literal.get());
      } else if (last) {
        level = entries(folders, parts.get(i));
      } else {
        level =
            parts.get(i).equals(ANY_FOLDERS)
                ? withAllBelow(folders)
                : subfolders(folders, parts.get(i));
      }
    }
    return level.stream().filter(match -> match.entry.isFolder() || !rest.endsWith("/")).toList();
  }

  private List<Match> named(List<Match> folders, String name) {
    return store
        .askAll(
            folders,
            folder ->
                ask(
                    folder.origin.file(),
                    () ->
                        store
                            .status(FileStore.child(folder.entry.location(), name))
                            .map(entry -> folder.child(entry, name))))
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  private List<Match> children(List<Match> folders, Predicate<String> names) {
    list(folders);
    return folders.stream()
        .flatMap(
            folder ->
                requireNonNull(listings.get(folder.entry.location())).stream()
                    .filter(entry -> names.test(entry.name()))
                    .map(entry -> folder.child(entry, entry.name())))
        .toList();
  }

  /** As in a shell, only a dot matches the dot that hides a name. Markers are never read anyway. */
  private List<Match> entries(List<Match> folders, String part) {
    List<Match> shown = new ArrayList<>();
    for (Match match : children(folders, GlobSyntax.names(part))) {
      String name = match.entry.name();
      if (!name.startsWith(".")
          || GlobSyntax.spellsStartOf(part, name)
          || FileNames.isMarker(name, match.entry.isFolder())) {
        shown.add(match);
      } else {
        skipped.accept(match.origin.file());
      }
    }
    return shown;
  }

  /** A wildcard enters a hidden or working folder only if it spells out the start of its name. */
  private List<Match> subfolders(List<Match> folders, String part) {
    List<Match> entered = new ArrayList<>();
    for (Match match : children(folders, GlobSyntax.names(part))) {
      String name = match.entry.name();
      boolean isToolsOwn =
          FileNames.isBookkeeping(name, true) || FileNames.isUnfinishedCopy(name, true);
      if (match.entry.isFolder() && isToolsOwn && !GlobSyntax.spellsStartOf(part, name)) {
        skipped.accept(match.origin.file());
      } else if (match.entry.isFolder() && match.entry.garbled()) {
        throw GarbledName.refusal(match.origin.file());
      } else if (match.entry.isFolder()) {
        entered.add(match);
      }
    }
    if (outputLock != null) {
      List<String> locked =
          named(entered, outputLock).stream().map(lock -> lock.entry.location()).toList();
      entered.removeIf(
          folder -> locked.contains(FileStore.child(folder.entry.location(), outputLock)));
    }
    return entered;
  }

  private List<Match> withAllBelow(List<Match> folders) {
    List<Match> all = new ArrayList<>();
    // Links may lead in a circle.
    Set<String> seen = new HashSet<>();
    for (List<Match> level = folders; !level.isEmpty(); ) {
      List<Match> unseen =
          level.stream()
              .filter(
                  folder ->
                      seen.add(
                          ask(folder.origin.file(), () -> store.identity(folder.entry.location()))))
              .toList();
      all.addAll(unseen);
      level = subfolders(unseen, "*");
    }
    return all;
  }

  private void list(List<Match> folders) {
    List<Match> unlisted =
        folders.stream().filter(folder -> !listings.containsKey(folder.entry.location())).toList();
    List<List<FileEntry>> lists =
        store.askAll(
            unlisted,
            folder -> ask(folder.origin.file(), () -> store.children(folder.entry.location())));
    for (int i = 0; i < unlisted.size(); i++) {
      listings.put(
          unlisted.get(i).entry.location(),
          lists.get(i).stream().sorted(Comparator.comparing(FileEntry::name)).toList());
    }
  }
}
