import React from 'react';
import { useText } from '../text/text';
import { Combobox, ComboboxItem, InputNumber, InputText, Label, Option, Select, Switch } from './calcite';

export interface Choice<Value extends string = string> {
  value: Value;
  label: string;
}

interface FieldProps<Value> {
  label: string;
  help?: string;
  value: Value;
  onChange(value: Value): void;
  disabled?: boolean;
  testId?: string;
}

function Field({
  label,
  help,
  children,
}: {
  label: string;
  help?: string;
  children: React.ReactNode;
}): React.ReactElement {
  return (
    <div className="ommgps-field">
      <Label>
        {label}
        {children}
      </Label>
      {help && <p className="ommgps-hint">{help}</p>}
    </div>
  );
}

type SelectProps<Value extends string> = FieldProps<Value> & { choices: Choice<Value>[]; scale?: 's' | 'm' };

/** Without a visible label. */
export function BareSelect<Value extends string>(props: SelectProps<Value>): React.ReactElement {
  const { label, value, choices, onChange, disabled, testId, scale = 'm' } = props;
  // Calcite replaces an empty value with the option's text, so each value gets a mark in front.
  const on = {
    calciteSelectChange: (select: HTMLCalciteSelectElement) => onChange(select.selectedOption.value.slice(1)),
  };
  return (
    <Select label={label} scale={scale} width="full" disabled={disabled} testId={testId} on={on}>
      {choices.map((choice) => (
        <Option key={choice.value} value={`=${choice.value}`} label={choice.label} selected={choice.value === value} />
      ))}
    </Select>
  );
}

export function SelectField<Value extends string>(props: SelectProps<Value>): React.ReactElement {
  return (
    <Field label={props.label} help={props.help}>
      <BareSelect {...props} />
    </Field>
  );
}

/** `live` reports every keystroke. Otherwise a change is reported on Enter or on leaving the field. */
export function TextField(props: FieldProps<string> & { placeholder?: string; live?: boolean }): React.ReactElement {
  const { label, help, value, onChange, placeholder = '', live, disabled, testId } = props;
  const on = {
    [live ? 'calciteInputTextInput' : 'calciteInputTextChange']: (input: HTMLCalciteInputTextElement) =>
      onChange(input.value),
  };
  return (
    <Field label={label} help={help}>
      <InputText label={label} value={value} placeholder={placeholder} disabled={disabled} testId={testId} on={on} />
    </Field>
  );
}

interface NumberProps extends FieldProps<number | undefined> {
  min: number;
  max: number;
  unit?: string;
  placeholder?: string;
}

/** A value out of range is passed on and flagged, never replaced behind the analyst's back. */
export function NumberField({
  label,
  help,
  value,
  onChange,
  min,
  max,
  unit,
  placeholder = '',
  testId,
}: NumberProps): React.ReactElement {
  const { t, number } = useText();
  const invalid = value !== undefined && !(value >= min && value <= max);
  return (
    <Field label={label} help={help}>
      <InputNumber
        label={label}
        value={value === undefined ? '' : String(value)}
        placeholder={placeholder}
        suffixText={unit}
        step="any"
        numberButtonType="none"
        status={invalid ? 'invalid' : 'idle'}
        validationMessage={invalid ? t('outOfRange', { min: number(min, min % 1 ? 2 : 0), max: number(max) }) : ''}
        testId={testId}
        on={{ calciteInputNumberChange: (input) => onChange(input.value === '' ? undefined : Number(input.value)) }}
      />
    </Field>
  );
}

export function SwitchField({ label, help, value, onChange, testId }: FieldProps<boolean>): React.ReactElement {
  return (
    <div className="ommgps-field">
      <Label layout="inline-space-between">
        {label}
        <Switch
          label={label}
          checked={value}
          testId={testId}
          on={{ calciteSwitchChange: ({ checked }) => onChange(checked) }}
        />
      </Label>
      {help && <p className="ommgps-hint">{help}</p>}
    </div>
  );
}

/** Calcite 2 filters items by `textLabel`, which later versions have dropped for `heading`. */
export function NamesField(props: FieldProps<string[]> & { names: string[]; placeholder: string }): React.ReactElement {
  const { label, help, value, onChange, names, placeholder, testId } = props;
  const on = {
    calciteComboboxChange: (box: HTMLCalciteComboboxElement) => onChange(box.selectedItems.map((item) => item.value)),
  };
  return (
    <Field label={label} help={help}>
      <Combobox label={label} placeholder={placeholder} overlayPositioning="fixed" testId={testId} on={on}>
        {[...new Set([...names, ...value])].map((name) => (
          <ComboboxItem
            key={name}
            value={name}
            heading={name}
            {...{ textLabel: name }}
            selected={value.includes(name)}
          />
        ))}
      </Combobox>
    </Field>
  );
}
