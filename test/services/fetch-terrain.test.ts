import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startDemoServer } from '../../src/demo/server';
import { lonLatGrid, terrainHeightM } from '../../src/engine/terrain/terrain';
import { corridorAround } from '../../src/services/corridor';
import { createFetchRequest } from '../../src/services/fetch-request';
import { fetchTerrain } from '../../src/services/fetch-terrain';
import { dataPath, describeWithData } from '../shared-data';

/** A steep plane, so that a shift of half a pixel shows, with a hole around 13.41, 52.503. */
const planeM = (lonDeg, latDeg) => 100 + 10_000 * (lonDeg - 13.4) + 20_000 * (latDeg - 52.5);
const SIZE = 101;
const heights = Float32Array.from({ length: SIZE * SIZE }, (_, i) => {
  const [column, row] = [i % SIZE, Math.floor(i / SIZE)];
  const inHole = Math.abs(column - 50) < 3 && Math.abs(row - 85) < 3;
  return inHole ? NaN : planeM(13.4 + column * 0.0002, 52.52 - row * 0.0002);
});
const terrain = {
  grids: [lonLatGrid({ westDeg: 13.4, southDeg: 52.5, eastDeg: 13.42, northDeg: 52.52 }, SIZE, SIZE, heights)],
};
const track = {
  lonDeg: Array.from({ length: 400 }, (_, i) => 13.404 + i * 0.00003),
  latDeg: Array.from({ length: 400 }, (_, i) => 52.504 + i * 0.000005),
};
const area = corridorAround([track], 250);

let server;
let notices;
afterEach(() => server.close());

async function fetched(kind, { imageInfo, fault, alter = (call) => call, ...options } = {}) {
  server = await startDemoServer({ terrain, imageInfo });
  notices = [];
  if (fault) server.faults.add(fault);
  const send = createFetchRequest();
  return fetchTerrain(server[kind] ?? kind(server), options.area ?? area, {
    request: (call) => send(alter(call)),
    retryDelaysMs: [0],
    notify: (notice) => notices.push(notice.code),
    ...options,
  });
}
const worstErrorM = (got, scale = 1) =>
  Math.max(
    ...track.lonDeg.map((lon, i) =>
      Math.abs(terrainHeightM(got, lon, track.latDeg[i]) / scale - planeM(lon, track.latDeg[i])),
    ),
  );
const exportCalls = () => server.calls.filter((call) => call.operation === 'exportImage');

describe('an image service', () => {
  it('gives the heights of its own pixels, and keeps a hole', async () => {
    const got = await fetched('imageUrl');
    expect(worstErrorM(got)).toBeLessThan(0.001);
    expect(terrainHeightM(got, 13.41, 52.503)).toBeNaN();
    expect(terrainHeightM(got, 13.41, 52.518)).toBeNaN();
    expect(notices).toEqual([]);
  });

  it('is read in pieces within its limits, which join without a seam', async () => {
    expect(
      worstErrorM(await fetched('imageUrl', { imageInfo: { maxImageWidth: 30, maxImageHeight: 25 } })),
    ).toBeLessThan(0.001);
    expect(exportCalls().length).toBeGreaterThan(4);
  });

  it('is read in its own projection, and no finer than is useful', async () => {
    const spatialReference = { wkid: 25833 };
    const extent = { xmin: 390_000, ymin: 5_810_000, xmax: 400_000, ymax: 5_830_000 };
    const got = await fetched('imageUrl', {
      imageInfo: { spatialReference, extent, pixelSizeX: 0.5, pixelSizeY: 0.5 },
    });
    expect(worstErrorM(got)).toBeLessThan(0.02);
    const [{ params }] = exportCalls();
    const [xmin, , xmax] = params.bbox.split(',');
    expect([params.imageSR, (xmax - xmin) / params.size.split(',')[0]]).toEqual(['25833', 4]);
  });

  it('may alter the box', async () => {
    const alter = (call) => ({ ...call, params: { ...call.params, adjustAspectRatio: 'true' } });
    expect(worstErrorM(await fetched('imageUrl', { imageInfo: { pixelSizeX: 0.0003 }, alter }))).toBeLessThan(0.001);
  });

  it('may be in feet, by its word or by the user’s', async () => {
    expect(
      worstErrorM(await fetched('imageUrl', { imageInfo: { heightModelInfo: { heightUnit: 'us-foot' } } })),
    ).toBeLessThan(0.001);
    await server.close();
    expect(worstErrorM(await fetched('imageUrl', { heightUnit: 'ft' }), 0.3048)).toBeLessThan(0.001);
  });

  it.each([
    [{ heightModelInfo: undefined }, 'terrain-unit'],
    [{ heightModelInfo: { heightModel: 'ellipsoidal', heightUnit: 'meter' } }, 'terrain-ellipsoidal'],
    [{ extent: { xmin: 1, ymin: 1, xmax: 2, ymax: 2 } }, 'terrain-elsewhere'],
  ])('described as %j gives the notice %s', async (imageInfo, code) => {
    await fetched('imageUrl', { imageInfo });
    expect(notices).toEqual([code]);
  });

  it.each([
    [{ fault: { kind: 'error-as-tiff' } }, 'exceeds the size limit'],
    [{ alter: (call) => ({ ...call, params: { ...call.params, format: 'png' } }) }, 'sent something else'],
    [{ imageInfo: { bandCount: 3, pixelType: 'U8' } }, 'holds a picture'],
    [{ imageInfo: { pixelType: 'U8' } }, 'hillshade'],
  ])('is refused for %j', async (options, problem) => {
    await expect(fetched('imageUrl', options)).rejects.toThrow(problem);
  });

  it('may draw a hillshade unless told not to', async () => {
    const send = createFetchRequest();
    const hillshade = { status: 200, body: { pixelType: 'U8', allowRasterFunction: true } };
    const request = async (call) => (call.params.renderingRule ? send(call) : hillshade);
    const got = await fetched('imageUrl', { imageInfo: { allowRasterFunction: true }, request });
    expect(worstErrorM(got)).toBeLessThan(0.001);
  });

  it('is not a feature service', async () => {
    await expect(fetched(({ resultsUrl }) => resultsUrl)).rejects.toThrow('does not serve heights');
  });

  const hasGdal = !spawnSync('gdallocationinfo').error;
  if (!hasGdal) process.stderr.write('SKIPPED the check of exportImage against GDAL: gdallocationinfo is missing\n');
  (hasGdal ? it : it.skip)('of the stand-in sends a TIFF that GDAL reads alike', async () => {
    await fetched('imageUrl');
    const [{ params }] = exportCalls();
    const folder = mkdtempSync(join(tmpdir(), 'ommgps-'));
    const file = join(folder, 'piece.tif');
    writeFileSync(
      file,
      Buffer.from(await (await fetch(`${server.imageUrl}/exportImage?${new URLSearchParams(params)}`)).arrayBuffer()),
    );
    const heightM = execFileSync('gdallocationinfo', ['-valonly', '-wgs84', file, '13.41', '52.505'], {
      encoding: 'utf8',
    });
    rmSync(folder, { recursive: true });
    expect(Number(heightM)).toBeCloseTo(planeM(13.41, 52.505), 3);
  });
});

describe('a tiled elevation service', () => {
  const levels = () => [...new Set(server.calls.flatMap((call) => /tile\/(\d+)/.exec(call.path)?.[1] ?? []))];

  it('gives heights across the edges of its tiles, and keeps a hole', async () => {
    const got = await fetched('tilesUrl');
    expect(worstErrorM(got)).toBeLessThan(0.01);
    expect(terrainHeightM(got, 13.41, 52.503)).toBeNaN();
    expect(levels()).toEqual(['14']);
  });

  it.each(['missing-tile', 'blank-tile'])('fills a %s from the next level', async (kind) => {
    expect(worstErrorM(await fetched('tilesUrl', { fault: { kind } }))).toBeLessThan(0.01);
    expect(levels()).toEqual(['14', '13']);
    expect(notices).toEqual([]);
  });

  it('warns when it has no tiles, and does not sink to useless levels', async () => {
    expect(await fetched('tilesUrl', { fault: { kind: 'missing-tile', times: Infinity } })).toEqual({ grids: [] });
    expect(levels().at(-1)).toBe('10');
    expect(notices).toEqual(['terrain-elsewhere']);
  });

  it('does not take a failure for a missing tile', async () => {
    const fault = { kind: 'expired-token', operation: 'tile' };
    await expect(fetched('tilesUrl', { fault })).rejects.toMatchObject({ code: 'auth' });
  });
});

describeWithData('tiles as other software writes them', () => {
  /** Sends that file for every tile of level 14. */
  function withTile(name) {
    const [send, body] = [createFetchRequest(), readFileSync(dataPath(`cases/layers/${name}`))];
    return fetched('tilesUrl', {
      request: async (call) => (call.url.includes('/tile/14/') ? { status: 200, body } : send(call)),
    });
  }

  it('takes the 67-byte blank tile for a missing one', async () => {
    expect(worstErrorM(await withTile('empty-257.lerc1'))).toBeLessThan(0.01);
    expect(notices).toEqual([]);
  });

  it('reads LERC 2.6', async () => {
    // Its header gives a range of 22 to 38 m, where the stand-in's own tiles are over 200 m.
    expect(Math.abs(terrainHeightM(await withTile('flat-257-v6.lerc2'), 13.405, 52.504) - 30)).toBeLessThan(8.2);
  });
});
