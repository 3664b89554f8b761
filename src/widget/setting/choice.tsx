import React from 'react';
import { Label, Option, Select } from '../../panel/ui/calcite';

interface ChoiceProps {
  label: string;
  value: string;
  options: [value: string, text: string][];
  onChange: (value: string) => void;
  testId: string;
}

export function Choice({ label, value, options, onChange, testId }: ChoiceProps): React.ReactElement {
  return (
    <Label scale="s">
      {label}
      <Select scale="s" label={label} testId={testId} on={{ calciteSelectChange: (select) => onChange(select.value) }}>
        {options.map(([option, text]) => (
          <Option key={option} value={option} label={text} selected={option === value} />
        ))}
      </Select>
    </Label>
  );
}
