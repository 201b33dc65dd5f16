package org.countbound.spark.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.countbound.format.files.PinnedFile;
import org.countbound.format.record.RecordFault;
import org.countbound.format.record.Scalar;

/** An open Parquet file, read a row group at a time. */
public final class ParquetFile implements Closeable {
  private final ParquetFileReader reader;
  private final Configuration configuration;

  public ParquetFile(PinnedFile pinned, Configuration configuration) throws IOException {
    this.configuration = configuration;
    InputFile file =
        new InputFile() {
          @Override
          public long getLength() {
            return pinned.length();
          }

          @Override
          public SeekableInputStream newStream() {
            PinnedFile.Stream in = pinned.open();
            return new DelegatingSeekableInputStream(in) {
              @Override
              public long getPos() {
                return in.position();
              }

              @Override
              public void seek(long position) throws IOException {
                in.seek(position);
              }
            };
          }

          @Override
          public String toString() {
            return pinned.name();
          }
        };
    reader =
        ParquetFileReader.open(
            file,
            HadoopReadOptions.builder(configuration).usePageChecksumVerification(true).build());
  }

  MessageType schema() {
    return reader.getFooter().getFileMetaData().getSchema();
  }

  Map<PrimitiveType, Scalar.Kind> units() {
    return ArrowUnits.of(reader.getFooter().getFileMetaData());
  }

  public List<BlockMetaData> rowGroups() {
    return reader.getRowGroups();
  }

  /** Blames a codec whose class is not there, or the old LZ4, on whose framing writers disagree. */
  Optional<RecordFault> codecFault() {
    return rowGroups().stream()
        .flatMap(group -> group.getColumns().stream())
        .map(ColumnChunkMetaData::getCodec)
        .filter(
            codec ->
                codec == CompressionCodecName.LZ4
                    || (codec != CompressionCodecName.UNCOMPRESSED
                        && configuration.getClassByNameOrNull(
                                codec.getHadoopCompressionCodecClassName())
                            == null))
        .map(
            codec ->
                RecordFault.invalid(
                    "the Parquet file is compressed with "
                        + codec.name().toLowerCase(Locale.ROOT)
                        + (codec == CompressionCodecName.LZ4
                            ? " in a form that this Spark cannot read"
                            : ", which this Spark lacks")
                        + "; write it with snappy, gzip or zstd"))
        .findFirst();
  }

  /** Each call of the result feeds one row of the given columns to the converter. */
  Runnable rows(int rowGroup, MessageType columns, GroupConverter root) throws IOException {
    if (columns.getFieldCount() == 0 || rowGroups().get(rowGroup).getRowCount() == 0) {
      return () -> {};
    }
    reader.setRequestedSchema(columns);
    PageReadStore pages = reader.readRowGroup(rowGroup);
    RecordMaterializer<GroupConverter> materializer =
        new RecordMaterializer<>() {
          @Override
          public GroupConverter getCurrentRecord() {
            return root;
          }

          @Override
          public GroupConverter getRootConverter() {
            return root;
          }
        };
    return new ColumnIOFactory(reader.getFooter().getFileMetaData().getCreatedBy())
            .getColumnIO(columns, schema())
            .getRecordReader(pages, materializer)
        ::read;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
