import React from 'react';
import { SegmentedControl, SegmentedControlItem } from './calcite';
import type { Choice } from './fields';

interface ToggleProps<Value extends string> {
  label: string;
  value: Value;
  choices: Choice<Value>[];
  onChange(value: Value): void;
  scale?: 's' | 'm';
  testId?: string;
}

/** A choice of two or three, all in view. Calcite reads an item’s value out to screen readers, so it is the label. */
export function Toggle<Value extends string>({
  label,
  value,
  choices,
  onChange,
  scale = 'm',
  testId,
}: ToggleProps<Value>): React.ReactElement {
  return (
    <div role="group" aria-label={label}>
      <SegmentedControl
        width="full"
        scale={scale}
        testId={testId}
        on={{
          calciteSegmentedControlChange: (control) =>
            onChange(choices.find((choice) => choice.label === control.value)?.value ?? value),
        }}
      >
        {choices.map((choice) => (
          <SegmentedControlItem key={choice.value} value={choice.label} checked={choice.value === value}>
            {choice.label}
          </SegmentedControlItem>
        ))}
      </SegmentedControl>
    </div>
  );
}
