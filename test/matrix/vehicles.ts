export interface Vehicle {
  ground: 'town' | 'motorway' | 'railway';
  /** A round serves every street of a district, from one side or from both. Others go from place to place. */
  round?: 'once' | 'both sides';
  /** The distance between places, least and most. */
  legM?: number[];
  streetMps: number;
  motorwayMps: number;
  accelerationMps2: number;
  brakingMps2: number;
  sidewaysMps2: number;
  /** Corners are cut over this distance either side. */
  cornerM: number;
  /** How far the driver would go to avoid turning round at a junction. */
  turnRoundM: number;
  stopEveryM?: number[];
  dwellS?: number[];
  /** The share of junctions at which it has to wait. */
  waitShare: number;
}

export const VEHICLES: Record<string, Vehicle> = {
  refuse: {
    ground: 'town',
    round: 'once',
    streetMps: 8,
    motorwayMps: 20,
    accelerationMps2: 0.8,
    brakingMps2: 1.2,
    sidewaysMps2: 1.2,
    cornerM: 5,
    turnRoundM: 300,
    stopEveryM: [15, 90],
    dwellS: [6, 25],
    waitShare: 0.1,
  },
  plough: {
    ground: 'town',
    round: 'both sides',
    streetMps: 8,
    motorwayMps: 15,
    accelerationMps2: 0.7,
    brakingMps2: 1,
    sidewaysMps2: 1,
    cornerM: 5,
    turnRoundM: 120,
    waitShare: 0.1,
  },
  bus: {
    ground: 'town',
    legM: [1200, 4000],
    streetMps: 13,
    motorwayMps: 23,
    accelerationMps2: 1.1,
    brakingMps2: 1.3,
    sidewaysMps2: 1.5,
    cornerM: 7,
    turnRoundM: 3000,
    stopEveryM: [250, 700],
    dwellS: [8, 45],
    waitShare: 0.12,
  },
  lorry: {
    ground: 'motorway',
    legM: [4000, 30_000],
    streetMps: 14,
    motorwayMps: 26,
    accelerationMps2: 0.5,
    brakingMps2: 1.2,
    sidewaysMps2: 1.8,
    cornerM: 9,
    turnRoundM: 10_000,
    waitShare: 0.08,
  },
  train: {
    ground: 'railway',
    legM: [8000, 30_000],
    streetMps: 33,
    motorwayMps: 33,
    accelerationMps2: 0.8,
    brakingMps2: 0.8,
    sidewaysMps2: 1,
    cornerM: 3,
    turnRoundM: 10_000,
    stopEveryM: [900, 6000],
    dwellS: [25, 70],
    waitShare: 0,
  },
};
