import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strFromU8, strToU8, zipSync } from 'fflate';
import { gunzip } from '../../../src/formats/containers/gzip';
import { uncompress } from '../../../src/formats/containers/unix-compress';
import { unpack } from '../../../src/formats/containers/unpack';

const open = (name, bytes) => unpack([{ name, bytes }]).map((file) => [file.name, strFromU8(file.bytes)]);
const text = Array.from({ length: 500 }, (_, i) => `${i},${i * i}\n`).join('');

it('opens nested archives by content, and leaves out clutter', () => {
  const inner = zipSync({ 'b.csv.gz': gzipSync('b') });
  const outer = zipSync({ 'day/a.csv': strToU8('a'), '__MACOSX/._a.csv': strToU8('x'), inner });
  expect(open('all', outer)).toEqual([
    ['all/day/a.csv', 'a'],
    ['all/inner/b.csv', 'b'],
  ]);
});

it('opens gzip files that were joined', () => {
  expect(open('a.gz', Buffer.concat([gzipSync(text), gzipSync('end')]))).toEqual([['a', `${text}end`]]);
});

// Written by ncompress.
const compressed = Buffer.from('1f9d9061c4041c28b020411061122a4c08', 'hex');

it('opens Unix compress', () => {
  expect(open('a.Z', compressed)).toEqual([['a', 'abababababababab aaaaaaaa']]);
});

it.each([
  ['gzip', gzipSync(text, { level: 0 })],
  ['zip', zipSync({ a: strToU8(text) }, { level: 0 })],
])('notices a cut or a changed byte in %s', (_, bytes) => {
  expect(() => open('a', bytes.subarray(0, 2000))).toThrow(/cut short, damaged/);
  expect(() => open('a', Uint8Array.from(bytes).fill(7, 2000, 2001))).toThrow(/cut short, damaged/);
});

describe('limits', () => {
  it('refuses deep nesting', () => {
    const nest = (depth) => (depth === 0 ? strToU8('a') : gzipSync(nest(depth - 1)));
    expect(open('a', nest(4))).toEqual([['a', 'a']]);
    expect(() => open('a', nest(5))).toThrow(/nested deeper/);
  });

  it('refuses a zip by the size that it declares', () => {
    const bytes = Buffer.from(zipSync({ a: new Uint8Array(2 ** 21) }, { level: 0 }));
    bytes.writeUInt32LE(2 ** 31, bytes.indexOf('PK\x01\x02') + 24);
    expect(() => open('a', bytes)).toThrow(/more than the limit of 1024 MB/);
  });

  it('stops a stream at the limit', () => {
    expect(() => gunzip({ name: 'a', bytes: gzipSync(text) }, 100)).toThrow(/limit/);
    expect(() => uncompress({ name: 'a', bytes: compressed }, 10)).toThrow(/limit/);
  });
});

it.each(['gnu', 'pax', 'ustar'])('opens a %s tar archive with long paths, and notices a cut', (format) => {
  const folder = mkdtempSync(join(tmpdir(), 'ommgps-tar-'));
  const path = `${'day-'.repeat(20)}/${'é'.repeat(30)}.csv`;
  mkdirSync(join(folder, dirname(path)));
  writeFileSync(join(folder, path), 'a,b\n'.repeat(200));
  const bytes = new Uint8Array(execFileSync('tar', ['-c', `--format=${format}`, '-f', '-', '-C', folder, '.']));
  rmSync(folder, { recursive: true });
  expect(unpack([{ name: 'a.tar.gz', bytes: gzipSync(bytes) }])).toEqual([
    { name: `a.tar/${path}`, bytes: strToU8('a,b\n'.repeat(200)) },
  ]);
  const end = bytes.lastIndexOf(10);
  expect(() => unpack([{ name: 'a.tar', bytes: bytes.slice(0, end) }])).toThrow(/cut short/);
});
