import { accessSync, closeSync, constants, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import type { InputFile } from '../formats/input-file';
import { LIMITS } from '../formats/limits';
import type { StreamedFile } from '../formats/streamed/streamed-file';
import { onPath } from './file-error';

const CHUNK_BYTES = 2 ** 18;

/** An input that is read only when it is needed: whole, or a piece at a time. */
export class DiskFile implements InputFile, StreamedFile {
  readonly size: number;
  private content?: Uint8Array;
  private readonly isPipe: boolean;

  constructor(
    readonly name: string,
    stats: Stats,
  ) {
    onPath(name, () => accessSync(name, constants.R_OK));
    // A pipe can be read only once, and has no size until it has been.
    this.isPipe = !stats.isFile();
    this.size = this.isPipe ? this.bytes.length : stats.size;
  }

  get bytes(): Uint8Array {
    if (this.content) return this.content;
    if (this.size > LIMITS.fileBytes) {
      const problem = msg`The file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB.`;
      throw new OmmgpsError('too-large', problem, msg`Split it, by day, by vehicle or by area.`, { file: this.name });
    }
    const buffer = onPath(this.name, () => readFileSync(this.name));
    // A Buffer's `slice` does not copy, as the readers expect it to.
    return (this.content = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length));
  }

  /** Each chunk takes the place of the one before. */
  async *stream(): AsyncGenerator<Uint8Array> {
    const { name, content } = this;
    if (content && this.isPipe) {
      for (let at = 0; at < content.length; at += CHUNK_BYTES) yield content.subarray(at, at + CHUNK_BYTES);
      return;
    }
    const chunk = new Uint8Array(CHUNK_BYTES);
    const descriptor = onPath(name, () => openSync(name, 'r'));
    try {
      for (let count; (count = onPath(name, () => readSync(descriptor, chunk))) > 0;) yield chunk.subarray(0, count);
    } finally {
      closeSync(descriptor);
    }
  }

  release(): void {
    this.content = undefined;
  }
}
