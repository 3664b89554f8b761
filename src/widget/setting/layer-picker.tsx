import React from 'react';
import type { LayerAddress } from '../../panel/config';
import type { MapEntry } from '../../panel/map/catalogue';
import { InputText } from '../../panel/ui/calcite';
import { SelectField } from '../../panel/ui/fields';
import { layerUrl } from './layer-url';
import { SettingTextContext } from './messages';

const BY_URL = 'by-url';

interface LayerPickerProps {
  label: string;
  holds: MapEntry['holds'];
  /** The map's layers. Those without an address cannot be stored, and are not offered. */
  entries: MapEntry[];
  value: LayerAddress | 'ground' | undefined;
  onChange: (value: LayerAddress | undefined) => void;
  /** Offers the map's ground. */
  onGround?: () => void;
  testId: string;
}

export function LayerPicker(props: LayerPickerProps): React.ReactElement {
  const { label, holds, value, onChange, onGround, testId } = props;
  const text = React.useContext(SettingTextContext);
  const [typing, setTyping] = React.useState(false);
  const [invalid, setInvalid] = React.useState(false);
  const offered = new Map(
    props.entries.flatMap((entry) => (entry.holds === holds && entry.url ? [[entry.url, entry.title]] : [])),
  );
  const url = typeof value === 'object' ? value.url : undefined;
  const byUrl = typing || (url !== undefined && !offered.has(url));

  function choose(choice: string): void {
    setTyping(choice === BY_URL);
    setInvalid(false);
    if (choice === 'ground') onGround?.();
    else if (choice !== BY_URL) onChange(choice ? { url: choice, title: offered.get(choice) } : undefined);
  }

  function accept(input: HTMLCalciteInputTextElement): void {
    const accepted = layerUrl(input.value, holds === 'terrain' ? 'terrain' : 'features');
    setInvalid(!accepted && input.value.trim() !== '');
    if (accepted) input.value = accepted;
    if (accepted || input.value.trim() === '') onChange(accepted ? { url: accepted } : undefined);
  }

  const choices = [
    { value: '', label: text('none') },
    ...(onGround ? [{ value: 'ground', label: text('ground') }] : []),
    ...Array.from(offered, ([address, title]) => ({ value: address, label: title })),
    { value: BY_URL, label: text('otherLayer') },
  ];
  return (
    <>
      <SelectField
        label={label}
        value={byUrl ? BY_URL : (url ?? (value ? 'ground' : ''))}
        choices={choices}
        onChange={choose}
        testId={testId}
      />
      {byUrl && (
        <InputText
          label={text('urlOf', { name: label })}
          placeholder="https://"
          value={url ?? ''}
          status={invalid ? 'invalid' : 'idle'}
          validationMessage={invalid ? text(holds === 'terrain' ? 'terrainUrlHelp' : 'layerUrlHelp') : ''}
          testId={`${testId}-url`}
          on={{ calciteInputTextChange: accept }}
        />
      )}
    </>
  );
}
