// Node's own streams take longer to load than a short run takes to read its files, so only a terminal is given them.
import { fstatSync, writeSync } from 'node:fs';

export const [STDOUT, STDERR] = [1, 2];
const RETRY_MS = 5;

const streamOf = (descriptor: number): NodeJS.WriteStream => (descriptor === STDOUT ? process.stdout : process.stderr);

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && streamOf(descriptor).isTTY === true;
}

/** A pipe or a file has all of the text when this returns. */
export function writeTo(descriptor: number, text: string): void {
  if (isTerminal(descriptor)) return void streamOf(descriptor).write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader such as `head` may close the pipe early, and that is no failure. Windows calls it EOF.
      if (code === 'EPIPE' || code === 'EOF') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
