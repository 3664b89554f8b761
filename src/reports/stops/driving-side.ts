/** West, south, east and north of boxes over the places that drive on the left. They are rough near land borders. */
const LEFT_HAND_BOXES: Record<string, [number, number, number, number][]> = {
  'Britain and Ireland': [
    [-11, 51.1, 2, 61],
    [-7, 50, 1.4, 51.1],
    [-2.7, 49.1, -2, 49.75],
  ],
  Malta: [[14, 35.7, 14.7, 36.2]],
  Cyprus: [[32, 34.5, 34.7, 35.8]],
  'Southern and East Africa': [
    [11, -35, 41, -17.3],
    [24, -17.3, 41, -12],
    [30.9, -12, 41, 3.4],
    [55, -22, 58, -4],
  ],
  'South Asia': [
    [66, 5, 93, 28.5],
    [70, 28.5, 80, 34.4],
  ],
  'South-East Asia': [
    [98.7, 1, 102.4, 20],
    [95, -11, 141, 5.5],
  ],
  'Hong Kong': [[113.8, 22.1, 114.5, 22.5]],
  Japan: [
    [129.6, 30, 146, 41.5],
    [139, 41.5, 146, 45.6],
    [123, 24, 130, 30],
  ],
  'Australia and New Zealand': [
    [112, -45, 156, -2],
    [166, -48, 179, -34],
  ],
  Caribbean: [
    [-78.5, 17.6, -76, 18.6],
    [-62, 10, -59, 14.2],
    [-60, 2, -54.1, 8.5],
  ],
};

export function drivingSideAt(lonDeg: number, latDeg: number): 'left' | 'right' {
  const inBox = ([west, south, east, north]: number[]): boolean =>
    lonDeg >= west && lonDeg <= east && latDeg >= south && latDeg <= north;
  return Object.values(LEFT_HAND_BOXES).flat().some(inBox) ? 'left' : 'right';
}
