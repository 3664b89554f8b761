import React from 'react';
import { Icon } from './calcite';

interface DisclosureProps {
  label: string;
  note?: string;
  /** Opens it when this turns true, or into another object. */
  demandsAttention?: boolean | object;
  testId?: string;
  children: React.ReactNode;
}

/** A fold within a section. Its controls are made only while it is open, since there can be hundreds. */
export function Disclosure({
  label,
  note,
  demandsAttention = false,
  testId,
  children,
}: DisclosureProps): React.ReactElement {
  const [open, setOpen] = React.useState(false);
  React.useEffect(() => {
    if (demandsAttention) setOpen(true);
  }, [demandsAttention]);
  return (
    <div className="ommgps-disclosure">
      <button type="button" aria-expanded={open} data-testid={testId} onClick={() => setOpen(!open)}>
        <Icon icon={open ? 'chevron-down' : 'chevron-right'} scale="s" flipRtl />
        <span>{label}</span>
        {note && <span className="ommgps-hint">{note}</span>}
      </button>
      {open && <div className="ommgps-stack">{children}</div>}
    </div>
  );
}
