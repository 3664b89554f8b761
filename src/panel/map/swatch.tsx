import React from 'react';
import { OUTLINE_COLOUR, type Swatch as SwatchStyle } from './style';

const SHAPES: Record<SwatchStyle['shape'], React.ReactElement> = {
  dot: <circle cx={8} cy={8} r={4} />,
  disc: <circle cx={8} cy={8} r={5.5} stroke={OUTLINE_COLOUR} />,
  square: <rect x={3.5} y={3.5} width={9} height={9} stroke={OUTLINE_COLOUR} />,
  diamond: <path d="M8 2.5 13.5 8 8 13.5 2.5 8Z" stroke={OUTLINE_COLOUR} />,
  cross: <path d="M4 4 12 12M12 4 4 12" strokeWidth={1.5} />,
  line: <path d="M0 8H16" strokeWidth={4} />,
  dashes: <path d="M0 8H16" strokeWidth={4} strokeDasharray="4 2" />,
};

/** A map symbol, for a legend. It always stands beside its name. */
export function Swatch({ colour, shape }: Pick<SwatchStyle, 'colour' | 'shape'>): React.ReactElement {
  return (
    <svg className="ommgps-swatch" viewBox="0 0 16 16" fill={colour} stroke={colour} aria-hidden>
      {SHAPES[shape]}
    </svg>
  );
}
