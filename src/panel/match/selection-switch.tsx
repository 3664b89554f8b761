import React from 'react';
import type { Slot } from '../draft';
import { selectionInUse, selectionOf, type EditDraft, type Setup } from '../setup';
import { useText } from '../text/text';
import { SwitchField } from '../ui/fields';

/** Shown only while some of the layer's features are selected. */
export function SelectionSwitch({
  slot,
  setup,
  edit,
}: {
  slot: Slot;
  setup: Setup;
  edit: EditDraft;
}): React.ReactElement | null {
  const { t } = useText();
  const count = selectionOf(setup, slot).length;
  if (count === 0) return null;
  return (
    <SwitchField
      label={t(slot === 'lines' ? 'onlySelectedLines' : 'onlySelectedPoints', { count })}
      value={selectionInUse(setup, slot).length > 0}
      onChange={(use) => edit(({ ignoreSelection }) => ({ ignoreSelection: { ...ignoreSelection, [slot]: !use } }))}
      testId={`selection-${slot}`}
    />
  );
}
