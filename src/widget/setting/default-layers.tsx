import React from 'react';
import type { LayerAddress, PanelConfig } from '../../panel/config';
import type { MapEntry } from '../../panel/map/catalogue';
import { SelectField } from '../../panel/ui/fields';
import { LayerPicker } from './layer-picker';
import { SettingTextContext } from './messages';

type Inputs = PanelConfig['inputs'];

interface DefaultLayersProps {
  inputs: Inputs;
  entries: MapEntry[];
  onChange: (inputs: Inputs) => void;
}

export function DefaultLayers({ inputs, entries, onChange }: DefaultLayersProps): React.ReactElement {
  const text = React.useContext(SettingTextContext);
  const lines = inputs.route ?? inputs.roads;
  const lineUse = inputs.route ? 'route' : 'roads';
  const setLines = (use: string, address: LayerAddress | undefined): void =>
    onChange({ ...inputs, route: undefined, roads: undefined, [use]: address });

  const picker = (role: 'track' | 'terrain' | 'stops' | 'beacons'): React.ReactElement => (
    <LayerPicker
      label={text(role)}
      holds={role === 'terrain' ? 'terrain' : 'points'}
      entries={entries}
      value={inputs[role]}
      onChange={(address) => onChange({ ...inputs, [role]: address })}
      onGround={role === 'terrain' ? () => onChange({ ...inputs, terrain: 'ground' }) : undefined}
      testId={`default-${role}`}
    />
  );

  return (
    <>
      {picker('track')}
      <LayerPicker
        label={text('lines')}
        holds="lines"
        entries={entries}
        value={lines}
        onChange={(address) => setLines(lineUse, address)}
        testId="default-lines"
      />
      {lines && (
        <SelectField
          label={text('lineUse')}
          value={lineUse}
          choices={(['roads', 'route'] as const).map((use) => ({ value: use, label: text(use) }))}
          onChange={(use) => setLines(use, lines)}
          testId="default-line-use"
        />
      )}
      {picker('terrain')}
      {picker('stops')}
      {picker('beacons')}
    </>
  );
}
