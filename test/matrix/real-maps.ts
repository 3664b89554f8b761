import { readLines } from '../../src/formats/inputs/read-lines';
import { kubickaCase, seattleCase, type RoadCase } from '../bench/network-data';
import { dataFile } from '../shared-data';
import { streetMap } from './maps';

const featuresOf = async (...paths: string[]) => (await readLines(paths.map(dataFile), {}, () => undefined)).features;

/** These layers have no classes. Where the recorded drive was a fast one, its roads stand for the motorways. */
function streetsOf({ roads, truth }: RoadCase, wasFast = false) {
  const fast = new Set(wasFast ? truth : []);
  return roads.features.map(({ parts, properties }) => ({
    parts,
    oneway: Number(properties.oneway),
    motorway: fast.has(String(properties.id)),
  }));
}

async function syracuse() {
  return (await featuresOf('syracuse/streets.zip')).map(({ parts, properties }) => ({
    parts,
    oneway: { FT: 1, TF: -1 }[properties.ONE_WAY] ?? 0,
    motorway: Number(properties.SPEED) >= 45 || properties.CART_TYPE === 'RAMPS',
    levels: [Number(properties.F_ZLEV), Number(properties.T_ZLEV)],
  }));
}

async function portlandRail() {
  const features = await featuresOf(...['shp', 'dbf', 'prj'].map((extension) => `trimet/tm_routes.${extension}`));
  const lightRail = [90, 100, 190, 200, 290];
  return features
    .filter(({ properties }) => lightRail.includes(Number(properties.rte)))
    .map(({ parts }) => ({ parts, oneway: 0 }));
}

export const REAL_MAPS = [
  streetMap('seattle', ['town'], () => streetsOf(seattleCase())),
  streetMap('syracuse', ['town', 'motorway'], syracuse),
  streetMap('kubicka-18', ['town'], () => streetsOf(kubickaCase('00000018'))),
  streetMap('kubicka-90', ['town'], () => streetsOf(kubickaCase('00000090'))),
  streetMap('kubicka-96', ['motorway'], () => streetsOf(kubickaCase('00000096'), true)),
  streetMap('portland-rail', ['railway'], portlandRail),
];
