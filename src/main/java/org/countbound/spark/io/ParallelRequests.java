package org.countbound.spark.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.PrivilegedAction;
import java.security.PrivilegedExceptionAction;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.hadoop.security.UserGroupInformation;

/** Sends requests to storage many at a time, since each spends most of its time waiting. */
public final class ParallelRequests {
  /** Well within the 96 connections that S3A allows by default. */
  private static final int THREADS = 32;

  /** A request that gives an answer. */
  @FunctionalInterface
  public interface Query<T, R> {
    R about(T subject) throws IOException;
  }

  /** A request that changes something. */
  @FunctionalInterface
  public interface Change<T> {
    void to(T subject) throws IOException;
  }

  private ParallelRequests() {}

  public static <T> void forEach(List<T> subjects, Change<T> change) throws IOException {
    map(
        subjects,
        subject -> {
          change.to(subject);
          return subject;
        });
  }

  /**
   * The answers, in order. After a failure no request starts, and the failure is thrown once those
   * under way have ended, so that nothing changes behind the caller's back.
   */
  public static <T, R> List<R> map(List<T> subjects, Query<T, R> query) throws IOException {
    if (subjects.size() <= 1) {
      return subjects.isEmpty() ? List.of() : List.of(query.about(subjects.get(0)));
    }
    AtomicReferenceArray<R> answers = new AtomicReferenceArray<>(subjects.size());
    NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    AtomicInteger next = new AtomicInteger();
    PrivilegedAction<Boolean> work =
        () -> {
          for (int i; failures.isEmpty() && (i = next.getAndIncrement()) < subjects.size(); ) {
            try {
              answers.set(i, query.about(subjects.get(i)));
            } catch (IOException | RuntimeException | Error failure) {
              failures.put(i, failure);
            }
          }
          return true;
        };
    // On newer JDKs a thread does not inherit its user, who holds the cluster's tokens.
    UserGroupInformation user = UserGroupInformation.getCurrentUser();
    CompletableFuture<?>[] workers = new CompletableFuture<?>[Math.min(THREADS, subjects.size())];
    Arrays.setAll(
        workers, i -> CompletableFuture.runAsync(() -> user.doAs(work), ParallelRequests::start));
    CompletableFuture.allOf(workers).join();
    if (!failures.isEmpty()) {
      rethrow(failures.firstEntry().getValue());
    }
    return IntStream.range(0, subjects.size()).mapToObj(answers::get).toList();
  }

  /** Sends a request without waiting for it, for a caller to whom a failure does not matter. */
  public static <T> void inBackground(T subject, Change<T> change) {
    try {
      UserGroupInformation user = UserGroupInformation.getCurrentUser();
      PrivilegedExceptionAction<T> request =
          () -> {
            change.to(subject);
            return subject;
          };
      start(new FutureTask<>(() -> user.doAs(request)));
    } catch (IOException noUser) {
      throw new UncheckedIOException(noUser);
    }
  }

  private static void start(Runnable worker) {
    Thread thread = new Thread(worker, "countbound-storage");
    thread.setDaemon(true);
    thread.start();
  }

  private static void rethrow(Throwable failure) throws IOException {
    if (failure instanceof IOException checked) {
      throw checked;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) failure;
  }
}
