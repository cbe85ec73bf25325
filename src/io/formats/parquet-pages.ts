// Decodes Parquet with hyparquet. That trusts the counts inside a page, so one damaged byte can make it loop for minutes or take
// all memory. The pages are therefore walked first.
import { type ColumnData, type ColumnMetaData, type FileMetaData, parquetRead, parquetSchema } from 'hyparquet';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { deserializeTCompactProtocol, readVarInt } from 'hyparquet/src/thrift.js';
import {
  decompressBrotli,
  decompressGzip,
  decompressLz4,
  decompressLz4Raw,
  decompressZstd,
} from 'hyparquet-compressors';

export { parquetMetadata } from 'hyparquet';

const COMPRESSORS = {
  GZIP: decompressGzip,
  BROTLI: decompressBrotli,
  ZSTD: (input: Uint8Array) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** The numbers that parquet.thrift gives to the encodings with runs: a dictionary's two, and that of booleans. */
const [DICTIONARIES, BOOLEANS] = [[2, 8], 3];

type Fields = Record<`field_${number}`, number>;

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

function expect(holds: boolean, what: string): void {
  if (!holds) throw new Error(what);
}

/** No run of values of `width` bits may be longer than the page. Writers pad a packed run by up to 504 values. */
function checkRuns(bytes: Uint8Array, width: number, count: number): void {
  const reader = readerOf(bytes);
  for (let seen = 0; seen < count && reader.offset < bytes.length; ) {
    const header = readVarInt(reader);
    const length = header & 1 ? 8 * (header >> 1) : header >> 1;
    expect(header >= 0 && length <= count + 504, 'a run is longer than its page');
    reader.offset += header & 1 ? (length * width) / 8 : Math.ceil(width / 8);
    seen += length;
  }
  expect(count === 0 || bytes.length > 0, 'a page has no runs');
}

function checkChunk(file: Uint8Array, { schema }: FileMetaData, chunk: ColumnMetaData): void {
  const path = getSchemaPath(schema, chunk.path_in_schema);
  const widths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map((level) => 32 - Math.clz32(level));
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = file.subarray(start, start + Number(chunk.total_compressed_size));
  let left = Number(chunk.num_values);
  for (const reader = readerOf(bytes); reader.offset < bytes.length - 1 && left > 0; ) {
    const header = deserializeTCompactProtocol(reader);
    const [size, packedSize, first, dictionary, second]: [number, number, Fields?, Fields?, Fields?] = [
      header.field_2,
      header.field_3,
      header.field_5,
      header.field_7,
      header.field_8,
    ];
    const packed = bytes.subarray(reader.offset, reader.offset + packedSize);
    expect(
      packed.length === packedSize && size >= 0 && size <= chunk.total_uncompressed_size,
      'a page has a wrong size',
    );
    reader.offset += packedSize;
    const count = (first ?? second ?? dictionary)?.field_1 ?? 0;
    expect(count >= 0 && count <= (dictionary ? Math.max(left, 8 * size) : left), 'a page has too many values');
    if (!first && !second) continue;
    left -= count;
    expect((second?.field_2 ?? 0) >= 0, 'a count is negative');
    const unpack = (data: Uint8Array, length: number): Uint8Array =>
      decompressPage(data, length, chunk.codec, COMPRESSORS);
    let rest = first ? unpack(packed, size) : packed;
    for (const [k, width] of widths.entries()) {
      const skipped = first && width > 0 ? 4 : 0;
      const length = second ? [second.field_6, second.field_5][k] : skipped && readerOf(rest).view.getUint32(0, true);
      expect(length >= 0 && length <= rest.length, 'a page has a wrong size');
      // The library reads on past the stated length until it has its count.
      if (width > 0) checkRuns(rest.subarray(skipped), width, count);
      rest = rest.subarray(skipped + length);
    }
    const encoding = first?.field_2 ?? second?.field_4 ?? 0;
    if (encoding !== BOOLEANS && !DICTIONARIES.includes(encoding)) continue;
    const isPacked = second ? (second.field_7 ?? true) : false;
    if (isPacked && size > packedSize - rest.length) rest = unpack(rest, size - packedSize + rest.length);
    const [width, runs] = chunk.type === 'BOOLEAN' ? [1, rest.subarray(4)] : [rest[0], rest.subarray(1)];
    if (width > 0 && runs.length > 0) checkRuns(runs, width, count);
  }
}

/** Each column's chunks, in their order. */
export async function decodeColumns(file: ArrayBuffer, metadata: FileMetaData): Promise<Map<string, ColumnData[]>> {
  for (const { columns } of metadata.row_groups)
    for (const { meta_data: chunk } of columns) if (chunk) checkChunk(new Uint8Array(file), metadata, chunk);
  const columns = new Map(parquetSchema(metadata).children.map(({ element }) => [element.name, [] as ColumnData[]]));
  const onChunk = (chunk: ColumnData): void => void columns.get(chunk.columnName)?.push(chunk);
  await parquetRead({ file, metadata, compressors: COMPRESSORS, onChunk });
  for (const [title, chunks] of columns) {
    const rows = chunks
      .sort((a, b) => a.rowStart - b.rowStart)
      .reduce((sum, { columnData }) => sum + columnData.length, 0);
    expect(rows === Number(metadata.num_rows), `${title} has ${rows} of its ${metadata.num_rows} rows`);
  }
  return columns;
}
