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
    help: 'The field that says which way a road may be driven.',
  },
  roadFields: {
    kind: 'text',
    flag: 'road-fields',
    label: 'Road fields to copy',
    default: '',
    help: 'Fields of the road layer to add to the output, separated by commas.',
  },
} as const satisfies SettingGroup;

export type NetworkSettings = ValuesOf<typeof NETWORK_SETTINGS>;
