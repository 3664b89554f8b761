import 'calcite-components';
import type { Theme } from 'jimu-core';
import React from 'react';

interface ThemedBoxProps {
  theme?: Theme;
  /** For a host whose theme does not say. */
  fallbackMode: 'light' | 'dark';
  children: React.ReactNode;
}

/** Gives the Calcite components inside it the app's mode and primary colour. */
export function ThemedBox({ theme, fallbackMode, children }: ThemedBoxProps): React.ReactElement {
  const { mode = fallbackMode, primary } = theme?.sys?.color ?? {};
  // Hovering must move away from the background's colour, or an outline button's text fades into it.
  const hovered = mode === 'dark' ? (primary?.light ?? primary?.main) : primary?.dark;
  const style = {
    height: '100%',
    width: '100%',
    '--calcite-color-brand': primary?.main,
    '--calcite-color-brand-hover': hovered,
    '--calcite-color-brand-press': hovered,
  };
  return (
    <div className={`calcite-mode-${mode}`} style={style}>
      {children}
    </div>
  );
}
