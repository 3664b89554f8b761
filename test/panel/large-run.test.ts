import { matchJob } from '../../src/panel/work/match';
import { PANEL_LIMITS } from '../../src/panel/work/limits';
import { readOrder } from '../../src/panel/work/order';
import { writeFile } from '../../src/panel/work/write-file';
import { fleetJob } from '../pipeline/made-up-fleet';

const JOB = fleetJob(['a', 'b', 'c'].map((id) => ({ id, rows: 100 })));
const SMALL_TAB = { ...PANEL_LIMITS, heldRows: 200, drawnRows: 150, rows: 1000 };

/** Stands in for a browser's worker, which can read a blob without waiting. */
function withBlobReader() {
  const RealBlob = Blob;
  class ReadableBlob extends RealBlob {
    content: Uint8Array;
    constructor(parts) {
      super(parts);
      this.content = Uint8Array.from(Buffer.from(parts[0]));
    }
  }
  class FileReaderSync {
    readAsArrayBuffer = (blob) => blob.content.buffer;
  }
  beforeAll(() => Object.assign(globalThis, { Blob: ReadableBlob, FileReaderSync }));
  afterAll(() => Object.assign(globalThis, { Blob: RealBlob, FileReaderSync: undefined }));
}

describe('a fleet too large for the tab', () => {
  withBlobReader();

  it('keeps its summaries, and downloads the rest as a small one would', async () => {
    const [small, large] = [await matchJob(JOB, {}), await matchJob(JOB, {}, SMALL_TAB)];
    expect(large.storedLayers.map(({ spec, rowCount }) => [spec.id, rowCount])).toEqual([
      ['positions', 300],
      ['raw_fixes', 300],
    ]);
    const { positions, raw_fixes: fixes, ...others } = small.layers;
    expect(large.layers).toEqual(others);
    for (const format of ['csv', 'geojson'] as const) {
      const textOf = (layer) => writeFile([layer], format, 'a').text();
      expect(await Promise.all(large.storedLayers.map(textOf))).toEqual(
        await Promise.all([positions, fixes].map(textOf)),
      );
    }
  });

  it('is refused before any matching, with a remedy', async () => {
    const progress = jest.fn();
    await expect(matchJob(JOB, { progress }, { ...SMALL_TAB, rows: 250 })).rejects.toThrow(
      /300 rows.*250 rows.*command line/,
    );
    expect(progress.mock.calls.map(([{ stage }]) => stage)).not.toContain('matching');
  });

  it('is refused by its size, unread', async () => {
    const track = [{ name: 'month.csv', size: 2e9, stream: jest.fn() }];
    await expect(readOrder({ job: {}, files: { track } })).rejects.toThrow(/month.csv: .*1024 MB.*command line/);
    expect(track[0].stream).not.toHaveBeenCalled();
  });
});
