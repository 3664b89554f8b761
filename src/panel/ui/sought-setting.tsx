import React from 'react';
import { controlsIn, type Message } from '../../engine/message';
import { labelKeyOf } from '../text/controls';
import { useText } from '../text/text';

/** A setting that a message names is out of sight, and a click on its name leads to it. */
export interface Seeking {
  /** A new object for each click. */
  sought?: { name: string };
  seek(name: string): void;
}

export const SeekingContext = React.createContext<Seeking | undefined>(undefined);

/** Gives the focus to the control within, once the folds around it have opened. */
export function useFocusWhenSought(name: string): React.RefObject<HTMLDivElement | null> {
  const holder = React.useRef<HTMLDivElement>(null);
  const sought = React.useContext(SeekingContext)?.sought;
  React.useEffect(() => {
    if (sought?.name !== name) return undefined;
    const shown = new ResizeObserver(([{ target, contentRect }]) => {
      if (contentRect.height === 0) return;
      shown.disconnect();
      const control = target.querySelector<HTMLCalciteSelectElement>('[data-testid]');
      void control?.setFocus().then(() => target.scrollIntoView({ block: 'center' }));
    });
    if (holder.current) shown.observe(holder.current);
    return () => shown.disconnect();
  }, [sought, name]);
  return holder;
}

/** A message of the engine, with a link to each setting that it names. */
export function Worded({ message }: { message: Message | string }): React.ReactNode {
  const { say, lookUp } = useText();
  const seeking = React.useContext(SeekingContext);
  const settings = controlsIn(message).filter(({ kind }) => kind === 'setting');
  if (!seeking || settings.length === 0) return say(message);
  const links = new Map(settings.map((control) => [`“${lookUp(labelKeyOf(control), control.label)}”`, control.name]));
  const text = say(message);
  // Where the sentence names the setting in words of its own, the link is on the place that it gives.
  if (![...links.keys()].some((label) => text.includes(label)))
    links.set(lookUp('underAdvanced', ''), settings[0].name);
  return [...links].reduce<React.ReactNode[]>(
    (parts, [words, name]) =>
      parts.flatMap((part) => {
        const at = typeof part === 'string' ? part.indexOf(words) : -1;
        if (typeof part !== 'string' || at < 0) return [part];
        const link = (
          <button
            key={words}
            type="button"
            className="ommgps-link"
            data-testid={`seek-${name}`}
            onClick={() => seeking.seek(name)}
          >
            {words}
          </button>
        );
        return [part.slice(0, at), link, part.slice(at + words.length)];
      }),
    [text],
  );
}
