import { resolve } from 'node:path';
import type { Usage } from './measure-process';

export interface Row {
  work: string;
  ours?: Partial<Usage>;
  peer?: Partial<Usage>;
  result?: string;
  bar?: string;
  /** Undefined when it could not be measured. */
  met?: boolean;
}

export interface Bench {
  /** For files, and removed afterwards. */
  folder: string;
  /** Multiplies the fleets' rows. */
  scale: number;
  notes: string[];
}

export const ROOT = resolve(__dirname, '../../..');

/** The command line of a built checkout. Arguments are a line split at spaces, and then any that must not be. */
export function ommgps(line: string, more: string[] = [], root = ROOT): string[] {
  return [process.execPath, resolve(root, 'dist/cli/index.js'), ...line.split(' '), ...more];
}

export const times = (ratio: number) => `${ratio.toFixed(2)}x`;
