import React from 'react';
import { configuredOrigin, filesOfSlot, type Origin, type Slot } from '../draft';
import type { MapEntry } from '../map/catalogue';
import type { EditDraft, Setup } from '../setup';
import { useText } from '../text/text';
import { SelectField, TextField } from '../ui/fields';

const HOLDS: Record<Slot, MapEntry['holds']> = {
  track: 'points',
  lines: 'lines',
  streets: 'lines',
  terrain: 'terrain',
  stops: 'points',
  beacons: 'points',
};

function keyOf(origin: Origin): string {
  if (origin.kind === 'layer') return `layer ${origin.entry.id}`;
  return origin.kind === 'address' && origin.title ? 'configured' : origin.kind;
}

interface OriginFieldProps {
  slot: Slot;
  label?: string;
  help?: string;
  setup: Setup;
  edit: EditDraft;
}

/** Chooses where an input comes from: the dropped files, a layer of the map, or any service. */
export function OriginField({
  slot,
  label,
  help,
  setup: { draft, origins, entries, config },
  edit,
}: OriginFieldProps): React.ReactElement {
  const { t } = useText();
  const origin = origins[slot];
  const files = filesOfSlot(draft, slot);
  const configured = configuredOrigin(slot, config, entries);

  const offers: [Origin, string][] = [[{ kind: 'none' }, t(`none_${slot}`)]];
  if (files.length > 0)
    offers.push([{ kind: 'files' }, t('originFiles', { name: files[0].name, others: files.length - 1 })]);
  if (slot === 'terrain' && entries.some(({ elevation }) => elevation))
    offers.push([{ kind: 'ground' }, t('originGround')]);
  for (const entry of entries.filter(({ holds }) => holds === HOLDS[slot]))
    offers.push([{ kind: 'layer', entry }, entry.title]);
  if (configured?.kind === 'address') offers.push([configured, configured.title ?? '']);
  offers.push([{ kind: 'address', url: '' }, t('originAddress')]);

  const choose = (chosen: Origin | undefined): void =>
    edit((old) => ({ origins: { ...old.origins, [slot]: chosen }, pickedIds: slot === 'lines' ? [] : old.pickedIds }));
  return (
    <>
      <SelectField
        label={label ?? t(`slot_${slot}`)}
        help={help}
        value={keyOf(origin)}
        choices={offers.map(([offer, name]) => ({ value: keyOf(offer), label: name }))}
        onChange={(key) => choose(offers.find(([offer]) => keyOf(offer) === key)?.[0])}
        testId={`source-${slot}`}
      />
      {origin.kind === 'address' && !origin.title && (
        <TextField
          label={t('address')}
          placeholder={slot === 'terrain' ? 'https://…/ImageServer' : 'https://…/FeatureServer/0'}
          value={origin.url}
          onChange={(url) => choose({ kind: 'address', url })}
          testId={`address-${slot}`}
        />
      )}
    </>
  );
}
