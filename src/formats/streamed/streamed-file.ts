import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { damagedArchive } from '../containers/archive-errors';
import { isGzip } from '../containers/signature';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { ByteWriter } from '../write/byte-writer';

/** A file that is read a piece at a time, as often as need be. A browser's `File` is one. */
export interface StreamedFile {
  name: string;
  /** In bytes. */
  size: number;
  stream(): AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;
}

/** Of a large track, this much is in memory at a time. */
export const PART_BYTES = 2 * 2 ** 20;
/** A track of up to this many parts is read whole, and recognised on all its rows. */
const MOST_PARTS_READ_WHOLE = 6;
/** Gzip packs a track to about a fifth. */
const GZIP_RATIO = 5;

/** Roughly, for those that are packed. */
export function contentBytesOf(files: StreamedFile[]): number {
  return files.reduce((sum, { name, size }) => sum + size * (/\.gz$/i.test(name) ? GZIP_RATIO : 1), 0);
}

export function isLarge(files: StreamedFile[], partBytes = PART_BYTES): boolean {
  return contentBytesOf(files) > MOST_PARTS_READ_WHOLE * partBytes;
}

type Chunks = AsyncGenerator<Uint8Array>;

/** Safari cannot iterate a stream. */
async function* iterate(source: ReturnType<StreamedFile['stream']>): Chunks {
  if (!('getReader' in source)) return yield* source;
  const reader = source.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function* storedChunks(file: StreamedFile): Chunks {
  try {
    yield* iterate(file.stream());
  } catch (cause) {
    if (cause instanceof OmmgpsError) throw cause;
    const problem = msg`The file has changed or moved since it was added.`;
    throw new OmmgpsError('io', problem, msg`Add it again.`, { file: file.name, cause });
  }
}

async function* gunzipped(name: string, first: Uint8Array, rest: Chunks): Chunks {
  const packed = new ReadableStream<BufferSource>({
    start: (controller) => controller.enqueue(first.slice()),
    async pull(controller) {
      const next = await rest.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
  try {
    yield* iterate(packed.pipeThrough(new DecompressionStream('gzip')));
  } catch (cause) {
    throw damagedArchive(name, cause);
  }
}

/** The file's content, out of its gzip if it has one. `onRead` hears of the bytes taken from the file itself. */
export async function* contentChunks(file: StreamedFile, onRead?: (byteCount: number) => void): Chunks {
  async function* counted(): Chunks {
    for await (const chunk of storedChunks(file)) {
      onRead?.(chunk.length);
      yield chunk;
    }
  }
  const chunks = counted();
  try {
    const first = await chunks.next();
    if (first.done) return;
    if (isGzip(first.value)) return yield* gunzipped(file.name, first.value, chunks);
    yield first.value;
    yield* chunks;
  } finally {
    await chunks.return(undefined);
  }
}

export async function* asUtf8(chunks: Chunks, encoding: string): Chunks {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

/** The first bytes of the content: all of it, or `byteCount` of them. */
export async function headOf(file: StreamedFile, byteCount: number): Promise<Uint8Array> {
  const out = new ByteWriter();
  for await (const chunk of contentChunks(file)) {
    out.append(chunk.subarray(0, byteCount - out.length));
    if (out.length >= byteCount) break;
  }
  return out.written;
}

export function tooLargeToReadWhole(file: string, limitBytes: number): OmmgpsError {
  return new OmmgpsError(
    'too-large',
    msg`This input has to be read whole, and is larger than the limit of ${limitBytes / 2 ** 20} MB.`,
    msg`Split it into several runs, by day, by vehicle or by area. A track that is matched from CSV has no such limit.`,
    { file },
  );
}

/** Refuses, before reading them, files that are too large to be in memory together. */
export async function readWhole(files: StreamedFile[], limitBytes: number = LIMITS.fileBytes): Promise<InputFile[]> {
  let total = 0;
  const excess = files.find(({ size }) => (total += size) > limitBytes);
  if (excess) throw tooLargeToReadWhole(excess.name, limitBytes);
  for (const file of files.filter(({ size }) => size > LIMITS.textBytes)) {
    const isText = !(await headOf(file, 1024)).includes(0);
    if (isText) throw tooLargeToReadWhole(file.name, LIMITS.textBytes);
  }
  const whole: InputFile[] = [];
  for (const file of files) {
    const out = new ByteWriter();
    out.reserve(file.size);
    for await (const chunk of storedChunks(file)) out.append(chunk);
    whole.push({ name: file.name, bytes: out.written });
  }
  return whole;
}
