import type { SettingGroup, ValuesOf } from './spec';

export const NETWORK_SETTINGS = {
  roadIdField: {
    kind: 'text',
    flag: 'road-id',
    label: 'Road id field',
    default: '',
    help: 'The field that becomes road_id. Unless set: a field with a usual id name, or the feature’s number.',
  },
  onewayField: {
    kind: 'text',
    flag: 'oneway',
    label: 'One-way field',
    default: '',
    help: 'The field that says which way a road may be driven, or "none". Unless set: a field named oneway, or one whose values and the trips show it to be.',
  },
  onewayForward: {
    kind: 'text',
    flag: 'oneway-forward',
    label: 'One-way values: as drawn',
    default: '',
    help: 'Your own values for a road that may be driven only as drawn, separated by commas.',
  },
  onewayBackward: {
    kind: 'text',
    flag: 'oneway-backward',
    label: 'One-way values: against',
    default: '',
    help: 'Your own values for a road that may be driven only against the way it is drawn, separated by commas.',
  },
  onewayClosed: {
    kind: 'text',
    flag: 'oneway-closed',
    label: 'One-way values: closed',
    default: '',
    help: 'Your own values for a road that is closed both ways, separated by commas.',
  },
  levelField: {
    kind: 'text',
    flag: 'level',
    label: 'Level field',
    default: '',
    help: 'The field that tells bridges and tunnels from the ground, or two fields for the start and end of each line. Roads on different levels do not join where they cross.',
  },
  roadFields: {
    kind: 'text',
    flag: 'road-fields',
    label: 'Road fields to copy',
    default: '',
    help: 'Fields of the road layer to add to the output, separated by commas.',
  },
  joinToleranceM: {
    kind: 'number',
    flag: 'join-tolerance',
    label: 'Join tolerance',
    unit: 'm',
    default: 2,
    min: 0.01,
    max: 20,
    help: 'Lines this close count as touching. A loose end may bridge ten times as much, if the track leaves no better way.',
  },
  crossings: {
    kind: 'choice',
    flag: 'crossings',
    label: 'Lines that cross without a vertex',
    default: 'auto',
    choices: ['auto', 'join', 'separate'],
    help: 'auto allows a turn there if the track clearly makes one. join treats them as junctions, and separate as bridges.',
  },
} as const satisfies SettingGroup;

export type NetworkSettings = ValuesOf<typeof NETWORK_SETTINGS>;
