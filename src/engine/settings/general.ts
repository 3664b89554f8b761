import { METHODS } from '../positions';
import type { SettingGroup } from './spec';

export const GENERAL_SETTINGS = {
  method: {
    kind: 'choice',
    flag: 'method',
    label: 'Method',
    default: 'smooth',
    choices: METHODS,
    help: 'smooth is the most accurate. live never looks ahead. ommgps and mmgps are the paper’s, with and without the odometer. raw is GPS alone.',
  },
  intervalS: {
    kind: 'number',
    flag: 'interval',
    label: 'Interval',
    unit: 's',
    default: null,
    min: 0,
    max: 3600,
    help: 'Puts positions on a regular clock; 0 means every epoch. Unless set: 1 s for RINEX, and one position a row for a track.',
  },
  laneOffsetM: {
    kind: 'number',
    flag: 'lane-offset',
    label: 'Lane offset',
    unit: 'm',
    default: 0,
    min: -30,
    max: 30,
    help: 'How far the vehicle drives from the centre-line: positive to the left of travel, negative to the right.',
  },
} as const satisfies SettingGroup;
