import { closeSync, fdatasync, fsyncSync, ftruncateSync, mkdirSync, openSync, readdirSync, readSync } from 'node:fs';
import { realpathSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { onPath } from '../file-error';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The disk is asked to catch up this often, so that the end of a run need not wait for all of it. */
const SYNC_BYTES = 2 ** 25;
const LONGEST_DEAF_MS = 100;

const unfinished = new Set<Draft>();
let heardMs = 0;

function stop(signal: NodeJS.Signals): void {
  for (const draft of unfinished) draft.discard();
  process.kill(process.pid, signal);
}

/** While there is a draft to remove, a signal waits for the event loop's next turn. Long work calls this to give it one. */
export function hearSignals(longestDeafMs = LONGEST_DEAF_MS): Promise<void> | undefined {
  if (unfinished.size === 0 || Date.now() - heardMs < longestDeafMs) return undefined;
  heardMs = Date.now();
  return new Promise((resolve) => setImmediate(resolve));
}

const draftName = (target: string, pid: number): string => `.${basename(target)}.${pid}.tmp`;

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** A run that was killed outright could not remove its draft, so the next one to the same target does. */
function removeAbandoned(target: string): void {
  try {
    for (const name of readdirSync(dirname(target))) {
      const pid = Number(name.split('.').at(-2));
      if (pid > 0 && name === draftName(target, pid) && hasEnded(pid)) rmSync(join(dirname(target), name));
    }
  } catch {
    // A folder that may be written but not listed, or another user's draft, is no reason to fail.
  }
}

/** An output, written under a hidden name beside its target. Until it is published, Ctrl+C removes it. */
export class Draft {
  private file?: { target: string; path: string };
  private descriptor?: number;
  private size = 0;
  private syncedSize = 0;
  private syncing?: Promise<void>;

  constructor(readonly shownPath: string) {}

  append(bytes: Uint8Array): void {
    this.write(this.size, bytes);
    this.size += bytes.length;
    if (this.size - this.syncedSize < SYNC_BYTES) return;
    this.syncedSize = this.size;
    const descriptor = this.open();
    this.syncing = Promise.all([this.syncing, promisify(fdatasync)(descriptor)]).then(() => undefined);
    // `finish` reports a failure.
    this.syncing.catch(() => undefined);
  }

  write(offset: number, bytes: Uint8Array): void {
    const descriptor = this.open();
    for (let done = 0; done < bytes.length;)
      done += onPath(this.shownPath, () => writeSync(descriptor, bytes, done, bytes.length - done, offset + done));
  }

  read(offset: number, target: Uint8Array): void {
    onPath(this.shownPath, () => readSync(this.open(), target, 0, target.length, offset));
  }

  clear(): void {
    onPath(this.shownPath, () => ftruncateSync(this.open()));
    this.size = this.syncedSize = 0;
  }

  /** Waits for the disk, or a power cut just after `publish` could leave an empty file where the old one was. */
  async finish(): Promise<void> {
    await this.syncing?.catch((error: unknown) =>
      onPath(this.shownPath, () => {
        throw error;
      }),
    );
    onPath(this.shownPath, () => fsyncSync(this.open()));
    this.close();
  }

  publish(): void {
    const { file } = this;
    if (file) onPath(this.shownPath, () => renameSync(file.path, file.target));
    this.file = undefined;
  }

  /** Harmless once it is published. */
  discard(): void {
    this.close();
    if (this.file) rmSync(this.file.path, { force: true });
    unfinished.delete(this);
    if (unfinished.size === 0) for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }

  private open(): number {
    return (this.descriptor ??= onPath(this.shownPath, () => {
      const stats = statSync(this.shownPath, { throwIfNoEntry: false });
      mkdirSync(dirname(this.shownPath), { recursive: true });
      const target = stats ? realpathSync(this.shownPath) : this.shownPath;
      this.file = { target, path: join(dirname(target), draftName(target, process.pid)) };
      removeAbandoned(target);
      if (unfinished.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, stop);
      unfinished.add(this);
      return openSync(this.file.path, 'w+', stats?.mode);
    }));
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
