package org.countbound.spark.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import java.util.UUID;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.countbound.format.UserError;
import org.countbound.format.result.ResultRow;
import org.countbound.format.result.RowWriter;
import org.countbound.spark.internal.TaskMeter;
import org.countbound.spark.io.Storage;

/**
 * Where tasks write. Each attempt has a file of its own, and only the driver moves one into view,
 * so a retried, speculative or orphaned task can never add a row.
 */
public record DraftFolder(Storage storage, URI folder, OutputFormat format)
    implements Serializable {
  static final String ENDING = ".tmp";
  private static final int BUFFER_BYTES = 1 << 16;

  /** Writes a file's contents, and may close the stream. */
  @FunctionalInterface
  public interface Contents {
    void writeTo(OutputStream out, Configuration configuration) throws IOException;
  }

  /** A name that no other file has. Unless it is committed, the file goes when the run ends. */
  public Path newFile() {
    return new Path(new Path(folder), UUID.randomUUID() + "." + format + ENDING);
  }

  /** Writes rows to a new draft, and returns its name. */
  public String write(Iterator<ResultRow> rows) {
    Iterator<ResultRow> metered = TaskMeter.writing(rows);
    return write(
        (out, configuration) -> {
          try (RowWriter writer = format.writer(out, configuration)) {
            while (metered.hasNext()) {
              writer.write(metered.next());
            }
          }
        });
  }

  /** Writes a new draft, and returns its name. */
  public String write(Contents contents) {
    Path draft = newFile();
    try {
      FileSystem fileSystem = storage.of(draft);
      CountingOutputStream file =
          new CountingOutputStream(blaming(Storage.create(fileSystem, draft)));
      try (OutputStream out = new BufferedOutputStream(file, BUFFER_BYTES)) {
        contents.writeTo(out, fileSystem.getConf());
      }
      TaskMeter.wrote(file.getByteCount());
      return draft.getName();
    } catch (IOException | FSError failure) {
      throw unwritable(failure);
    }
  }

  /** Names the folder where the failure arises, since Parquet wraps it in exceptions of its own. */
  private OutputStream blaming(OutputStream file) {
    return new OutputStream() {
      @Override
      public void write(int next) {
        send(out -> out.write(next));
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        send(out -> out.write(bytes, offset, length));
      }

      @Override
      public void close() {
        send(OutputStream::close);
      }

      private void send(IOConsumer<OutputStream> request) {
        try {
          request.accept(file);
        } catch (IOException | FSError failure) {
          throw unwritable(failure);
        }
      }
    };
  }

  private UserError unwritable(Throwable failure) {
    return new UserError(
        "cannot write to the output folder " + new Path(folder).getParent(), failure);
  }
}
