import React from 'react';
import { Block, type CalciteProps } from './calcite';

interface SectionProps {
  heading: string;
  description?: string;
  icon?: CalciteProps<'calcite-block'>['iconStart'];
  /** Makes the section collapsible, and says how it starts. A change opens or closes it. */
  startOpen?: boolean;
  /** Opens it when this turns into another object. */
  demandsAttention?: object;
  onOpen?(): void;
  testId?: string;
  children: React.ReactNode;
}

export function Section({
  heading,
  description = '',
  icon,
  startOpen,
  demandsAttention,
  onOpen,
  testId,
  children,
}: SectionProps): React.ReactElement {
  const [open, setOpen] = React.useState(startOpen ?? true);
  React.useEffect(() => setOpen(startOpen ?? true), [startOpen]);
  React.useEffect(() => demandsAttention && setOpen(true), [demandsAttention]);
  function opening(): void {
    setOpen(true);
    onOpen?.();
  }
  return (
    <Block
      heading={heading}
      description={description}
      headingLevel={3}
      iconStart={icon}
      collapsible={startOpen !== undefined}
      open={open}
      on={{ calciteBlockBeforeOpen: opening, calciteBlockBeforeClose: () => setOpen(false) }}
      testId={testId}
    >
      <div className="ommgps-stack ommgps-section">{children}</div>
    </Block>
  );
}

/** Names and values, side by side. A row without a value is left out. */
export function Facts({ rows }: { rows: [name: string, value: string | false | undefined][] }): React.ReactElement {
  return (
    <dl className="ommgps-facts">
      {rows
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <React.Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </React.Fragment>
        ))}
    </dl>
  );
}
