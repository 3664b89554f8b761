import { readFileSync } from 'node:fs';
import { boundsOf, boundsOverlap } from '../../src/engine/geodesy/bounds';
import { readLines } from '../../src/formats/inputs/read-lines';
import { corridorAround } from '../../src/services/corridor';
import { dataFile, dataPath, describeWithData } from '../shared-data';

const tableRows = (path) =>
  readFileSync(dataPath(path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split('\t'));

describeWithData('a corridor of Seattle’s roads, from one fix a minute', () => {
  it('holds every road that was driven', async () => {
    const roads = await readLines([dataFile('seattle/roads.geojson')], {}, () => undefined);
    const fixes = tableRows('seattle/gps_data.txt').filter((_, row) => row % 60 === 0);
    const track = { lonDeg: fixes.map((fix) => Number(fix[3])), latDeg: fixes.map((fix) => Number(fix[2])) };
    const corridor = corridorAround([track], 500);
    const features = roads.features.filter(({ parts: [[lonDeg, latDeg]] }) =>
      corridor.some((box) => boundsOverlap(box, boundsOf([lonDeg], [latDeg]))),
    );

    const ids = new Set(features.map((road) => road.properties.id));
    const driven = tableRows('seattle/ground_truth_route.txt').map(([id]) => id);
    expect(driven.filter((id) => !ids.has(id))).toEqual([]);
    expect(driven.length).toBeGreaterThan(500);
    expect(features.length).toBeLessThan(roads.features.length);
  });
});
