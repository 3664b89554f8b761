import React from 'react';
import { Swatch } from '../map/swatch';
import { useText } from '../text/text';

export function Figure({ name, value, note }: { name: string; value: string; note: string }): React.ReactElement {
  return (
    <div>
      <dt>{name}</dt>
      <dd className="ommgps-figure">{value}</dd>
      <dd className="ommgps-hint">{note}</dd>
    </div>
  );
}

export interface Share {
  label: string;
  help?: string;
  colour: string;
  amount: number;
}

/** The parts of a whole, as a bar with its legend. */
export function Shares({ shares }: { shares: Share[] }): React.ReactElement {
  const { percent } = useText();
  const total = shares.reduce((sum, { amount }) => sum + amount, 0);
  const present = shares.filter(({ amount }) => amount > 0);
  return (
    <>
      <div className="ommgps-shares">
        {present.map(({ label, colour, amount }) => (
          <span key={label} style={{ flexGrow: amount, background: colour }} />
        ))}
      </div>
      <ul className="ommgps-legend">
        {present.map(({ label, help, colour, amount }) => (
          <li key={label} className="ommgps-key" title={help}>
            <Swatch colour={colour} shape="dot" />
            {label} <b>{percent(amount / total)}</b>
          </li>
        ))}
      </ul>
    </>
  );
}
