import { decodeLerc } from '../../src/formats/terrain/lerc';
// Each is 12 by 12, and was written by Esri's own encoder, libLerc 4.0.
import blobs from './lerc-2.6.json';

const decoded = (name) => decodeLerc(Buffer.from(blobs[name], 'base64'));
const slopeM = (i) => 100 + (i % 12) * 0.37 + Math.floor(i / 12) * 1.13;

describe('LERC 2.6', () => {
  it.each([
    ['lossy', slopeM, 0.0101],
    ['doubles', slopeM, 0.0101],
    ['twoBands', slopeM, 0.0101],
    ['whole', slopeM, 0.5001],
    ['flat', () => Math.PI, 1e-6],
    ['losslessBlocks', (i) => 100 * Math.PI + (i < 96 ? 0 : Math.E), 1e-4],
  ])('gives the heights of the blob "%s"', (name, heightM, errorM) => {
    const { pixels } = decoded(name);
    expect(pixels.map(({ length }) => length)).toEqual(name === 'twoBands' ? [144, 144] : [144]);
    for (const band of pixels)
      expect(Math.max(...Array.from(band, (value, i) => Math.abs(value - heightM(i))))).toBeLessThan(errorM);
  });

  it('keeps the mask', () => {
    expect([...decoded('masked').mask]).toEqual(Array.from({ length: 144 }, (_, i) => Number(i % 17 !== 3)));
    expect([...decoded('empty').mask]).toEqual(Array(144).fill(0));
  });

  it('refuses lossless floats by name, and a damaged blob', () => {
    expect(() => decoded('losslessFloats')).toThrow('lossless floats');
    expect(() => decodeLerc(Buffer.from(blobs.lossy, 'base64').fill(7, 120, 121))).toThrow('checksum');
  });
});
