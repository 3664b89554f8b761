import React from 'react';

/** The settings page's English text. A translation names each key with "setting." in front. */
export const SETTING_MESSAGES = {
  map: 'Map',
  noMap: 'Choose a map to draw results on, and to offer its layers here.',
  inputs: 'Default layers',
  inputsHelp: 'The panel starts with these. Analysts can change them.',
  track: 'Track points',
  lineUse: 'Use the lines as',
  route: 'A known route',
  roads: 'A road network',
  lines: 'Route or roads',
  terrain: 'Terrain',
  stops: 'Stops',
  beacons: 'Beacons',
  none: 'None',
  ground: 'The map’s ground',
  otherLayer: 'Another layer, by URL…',
  urlOf: 'URL of {name}',
  layerUrlHelp: 'Give a layer’s URL, ending like /FeatureServer/0.',
  terrainUrlHelp: 'Give a URL ending in /ImageServer.',
  fields: 'Track fields',
  fieldsHelp: 'Set only what the panel would guess wrongly. These apply to layers and files alike.',
  timeField: 'Time',
  odometerField: 'Odometer',
  odometerUnit: 'Odometer unit',
  tripFields: 'Trip fields',
  tripFieldsHelp: 'Separate several with commas.',
  timeZone: 'Time zone',
  timeZoneHelp: 'Of times that state none.',
  automatic: 'Automatic',
  targets: 'Layers to save to',
  targetsHelp: 'Existing editable layers. Analysts can also save to a new feature service.',
  settings: 'Default settings',
  outputs: 'Output data',
  outputsHelp:
    'In Table, List or Chart, choose Select data, then Outputs. Each reporting layer is there, and fills when an analyst runs a match.',
};

export type SettingText = (key: keyof typeof SETTING_MESSAGES, values?: Record<string, string>) => string;

export const SettingTextContext = React.createContext<SettingText>((key) => SETTING_MESSAGES[key]);
