import fc from 'fast-check';
import { padBounds } from '../../src/engine/geodesy/bounds';
import { corridorAround } from '../../src/services/corridor';

const covers = (boxes, lonDeg, latDeg) =>
  boxes.some(
    (box) => lonDeg >= box.westDeg && lonDeg <= box.eastDeg && latDeg >= box.southDeg && latDeg <= box.northDeg,
  );
const ramp = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

it('holds everything within the margin of every fix', () => {
  const step = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: -300, max: 300 }));
  const property = fc.property(
    fc.integer({ min: -75, max: 75 }),
    fc.array(step, { minLength: 1, maxLength: 30 }),
    (lat, steps) => {
      let [x, y] = [10, lat];
      const points = steps.map(([east, north]) => [(x += east / 1e4), (y += north / 1e4)]);
      const boxes = corridorAround([{ lonDeg: points.map(([lon]) => lon), latDeg: points.map(([, at]) => at) }], 300);
      return points.every(([lonDeg, latDeg]) => {
        const near = padBounds({ westDeg: lonDeg, eastDeg: lonDeg, southDeg: latDeg, northDeg: latDeg }, 299);
        return covers(boxes, near.westDeg, near.southDeg) && covers(boxes, near.eastDeg, near.northDeg);
      });
    },
  );
  fc.assert(property, { seed: 1 });
});

it('follows a long diagonal trip with a small part of its bounding box', () => {
  const boxes = corridorAround([{ lonDeg: ramp(13, 14, 5000), latDeg: ramp(52, 53, 5000) }], 500);
  const area = boxes.reduce((sum, box) => sum + (box.eastDeg - box.westDeg) * (box.northDeg - box.southDeg), 0);
  expect(area).toBeLessThan(0.08);
  expect(boxes.length).toBeLessThan(60);
});

it('needs few boxes for a fleet that fills a city', () => {
  const tracks = ramp(52, 52.3, 60).map((latDeg) => ({
    lonDeg: ramp(13, 13.4, 300),
    latDeg: ramp(latDeg, latDeg, 300),
  }));
  expect(corridorAround(tracks, 500).length).toBeLessThan(5);
});

it('widens over an outage, by the odometer where there is one', () => {
  const gap = { lonDeg: [13, NaN, 13.06], latDeg: [52, NaN, 52] };
  expect(covers(corridorAround([gap], 100), 13.03, 52.015)).toBe(true);
  const loop = { lonDeg: [13, NaN, 13], latDeg: [52, NaN, 52] };
  expect(covers(corridorAround([loop], 100), 13, 52.015)).toBe(false);
  expect(covers(corridorAround([{ ...loop, odometerM: [0, 2000, 4000] }], 100), 13, 52.015)).toBe(true);
});

it('does not reach across to a wild fix, or round the world', () => {
  expect(corridorAround([{ lonDeg: [13, 0, 13], latDeg: [52, 0, 52] }], 100)).toHaveLength(2);
  const boxes = corridorAround([{ lonDeg: [179.999, -179.999], latDeg: [-16.8, -16.8] }], 500);
  expect([179.998, -179.998, 0].map((lonDeg) => covers(boxes, lonDeg, -16.8))).toEqual([true, true, false]);
  expect(boxes.every((box) => box.westDeg >= -180 && box.eastDeg <= 180)).toBe(true);
});
