import { matchTrip } from '../../src/engine/match';
import { prepareGuide } from '../../src/engine/roads/guide';
import { kubickaCase, seattleCase } from '../bench/network-data';
import {
  berlinOnRoads,
  caseMatcher,
  hiddenFixErrorM,
  linesOf,
  offRoadCount,
  powellBoulevard,
  tripsOf,
} from '../bench/network-scores';
import { mean } from '../mean';
import { describeWithData } from '../shared-data';

const shareOf = ({ mismatchM, truthM }) => mismatchM / truthM;

describeWithData('the roads driven', () => {
  it('in Seattle', () => {
    const match = caseMatcher(seattleCase());
    expect(shareOf(match(1))).toBeLessThan(0.005);
    expect(shareOf(match(30))).toBeLessThan(0.005);
    expect(shareOf(match(60))).toBeLessThan(0.05);
  });

  // The benchmark scores all 50. These have small networks, and are quick to read.
  it('on some Kubicka tracks, weighted by length', () => {
    const matchers = ['00000020', '00000046', '00000048', '00000050', '00000052', '00000068'].map((name) =>
      caseMatcher(kubickaCase(name)),
    );
    const shareAt = (intervalS) => {
      const scores = matchers.map((match) => match(intervalS));
      return mean(scores.map(({ mismatchM }) => mismatchM)) / mean(scores.map(({ truthM }) => truthM));
    };
    expect(shareAt(1)).toBeLessThan(0.008);
    expect(shareAt(30)).toBeLessThan(0.015);
  });

  it('when sparse fixes wind through dead ends and the logger then pauses', () => {
    expect(shareOf(caseMatcher(kubickaCase('00000090'))(30))).toBeLessThan(0.1);
  });

  it.each([
    ['drive.obs', 'oneway', 3],
    ['receiver-fixes.csv', 'none', 3.7],
  ])('in Berlin, from %s with --oneway %s', async (source, field, barM) => {
    const { meanErrorM, result } = await berlinOnRoads(source, field);
    expect(meanErrorM).toBeLessThan(barM);
    expect(offRoadCount(result)).toBe(0);
  });

  // For half a minute these fixes follow the next street, 60 m away, as well as the true one.
  it.each(['oneway', 'none'])(
    'in Berlin, from RTKLIB’s fixes with --oneway %s, are right where they are sure',
    async (field) => {
      const { meanErrorM, sureErrorM, sureShare, result } = await berlinOnRoads('rtklib-fixes.csv', field);
      expect(meanErrorM).toBeLessThan(9);
      expect(sureErrorM).toBeLessThan(5.5);
      expect(sureShare).toBeGreaterThan(0.65);
      expect(offRoadCount(result)).toBe(0);
    },
  );
});

describeWithData('bus routes as published', () => {
  it('82 unordered parts serve as well as one line', async () => {
    const { trips, inParts, asOneLine } = await powellBoulevard();
    expect(hiddenFixErrorM(trips[0], inParts)).toBeLessThan(hiddenFixErrorM(trips[0], asOneLine) + 0.5);
  });

  it('TriMet’s whole layer gives each trip its line and direction', async () => {
    const guide = prepareGuide(
      await linesOf('trimet/tm_routes.shp', 'trimet/tm_routes.dbf', 'trimet/tm_routes.prj'),
      'route',
    );
    const trips = await tripsOf('trimet/bc_veh2914_12DEC2022.csv');
    const nameOf = (id) =>
      matchTrip(
        trips.find((trip) => trip.id.includes(id)),
        { guide },
      ).routeName;
    for (const id of ['217909031', '217909208']) expect(nameOf(id)).toBe('76 Beaverton/Tualatin, To Tualatin');
    for (const id of ['217909122', '217909253'])
      expect(nameOf(id)).toBe('76 Beaverton/Tualatin, To Beaverton Transit Center');
  });

  it('a receiver that is 400 m out for most of a trip stays on a network', async () => {
    const guide = prepareGuide(await linesOf('trimet/route-76-0.geojson'), 'roads');
    const trip = (await tripsOf('trimet/bc_veh2914_12DEC2022.csv')).find(({ id }) => id.includes('217909208'));
    const { positions, path } = matchTrip(trip, { guide });
    expect(positions.routeM.every(Number.isFinite)).toBe(true);
    expect(path).toHaveLength(1);
  });

  it.each([
    ['3T', 3757, /^3T:02$/],
    // The bus was assigned S2:10. S2:05 is the same line over all that it drove.
    ['S2', 2113, /^S2:(05|10)$/],
  ])('WMATA’s shapes for %s give sparse fixes their shape', async (route, bus, shape) => {
    const guide = prepareGuide(await linesOf(`wmata/${route}/shapes.txt`), 'route');
    const [trip] = await tripsOf(`wmata/${route}/avl_${route}_${bus}.csv`);
    expect(matchTrip(trip, { guide }).routeName).toMatch(shape);
  });
});
