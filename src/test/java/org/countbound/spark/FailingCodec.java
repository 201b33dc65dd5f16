package org.countbound.spark;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.io.LZ4CompressionCodec;

/**
 * As {@code spark.io.compression.codec}, it fails each task that writes to Spark's local folder.
 */
public abstract class FailingCodec extends LZ4CompressionCodec {
  /** Fails as Linux's device that is always full does. */
  public static final class FullDisk extends FailingCodec {
    public FullDisk(SparkConf conf) {
      super(conf);
    }

    @Override
    void fail() throws IOException {
      try (OutputStream full = new FileOutputStream("/dev/full")) {
        full.write(0);
      }
    }
  }

  /** Spark ends the JVM for this. */
  public static final class FullHeap extends FailingCodec {
    public FullHeap(SparkConf conf) {
      super(conf);
    }

    @Override
    void fail() {
      throw new OutOfMemoryError("Java heap space");
    }
  }

  FailingCodec(SparkConf conf) {
    super(conf);
  }

  abstract void fail() throws IOException;

  @Override
  public OutputStream compressedOutputStream(OutputStream out) {
    return new ProxyOutputStream(super.compressedOutputStream(out)) {
      @Override
      protected void beforeWrite(int bytes) throws IOException {
        if (TaskContext.get() != null) {
          fail();
        }
      }
    };
  }
}
