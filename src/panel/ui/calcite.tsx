import type {} from '@esri/calcite-components';
import React from 'react';
import { flushSync } from 'react-dom';

type CalciteTag = Extract<keyof HTMLElementTagNameMap, `calcite-${string}`>;

/** The component's own properties, without those of every HTML element. */
type OwnProperties<Element> = Partial<Omit<Element, keyof HTMLElement>>;

interface CommonProps<Element> {
  /** Listeners by event name. Each gets the element, whose properties hold the new state. */
  on?: Partial<Record<'click' | `calcite${string}`, (element: Element, event: Event) => void>>;
  id?: string;
  slot?: string;
  title?: string;
  className?: string;
  testId?: string;
  children?: React.ReactNode;
}

export type CalciteProps<Tag extends CalciteTag> = OwnProperties<HTMLElementTagNameMap[Tag]> &
  CommonProps<HTMLElementTagNameMap[Tag]>;

/**
 * Wraps a tag that the host has registered. React 18 would turn properties into strings (`disabled="false"` is true)
 * and bind no custom events, so both go through the element itself, which is the same in React 19.
 */
function wrap<Tag extends CalciteTag>(tag: Tag): React.FC<CalciteProps<Tag>> {
  type Element = HTMLElementTagNameMap[Tag];
  return function Calcite({ on, id, slot, title, className, testId, children, ...properties }) {
    const ref = React.useRef<Element>(null);
    const applied = React.useRef<Record<string, unknown>>({});

    // Only what changed is written, or a render would wipe out what the user is typing.
    React.useLayoutEffect(() => {
      const wanted: Record<string, unknown> = properties;
      for (const name of Object.keys({ ...applied.current, ...wanted })) {
        if (ref.current && applied.current[name] !== wanted[name]) Reflect.set(ref.current, name, wanted[name]);
      }
      applied.current = wanted;
    });

    React.useLayoutEffect(() => {
      const element = ref.current;
      if (!element || !on) return undefined;
      const listening = new AbortController();
      for (const [name, listener] of Object.entries(on)) {
        // React renders late after an event that it does not know, and the next click would act on the old state.
        element.addEventListener(name, (event) => flushSync(() => listener?.(element, event)), {
          signal: listening.signal,
        });
      }
      return () => listening.abort();
    }, [on]);

    return React.createElement(tag, { ref, id, slot, title, class: className, 'data-testid': testId }, children);
  };
}

export const Action = wrap('calcite-action');
export const Block = wrap('calcite-block');
export const Button = wrap('calcite-button');
export const Checkbox = wrap('calcite-checkbox');
export const Combobox = wrap('calcite-combobox');
export const ComboboxItem = wrap('calcite-combobox-item');
export const Icon = wrap('calcite-icon');
export const InputNumber = wrap('calcite-input-number');
export const InputText = wrap('calcite-input-text');
export const Label = wrap('calcite-label');
export const List = wrap('calcite-list');
export const ListItem = wrap('calcite-list-item');
export const Notice = wrap('calcite-notice');
export const Option = wrap('calcite-option');
export const Progress = wrap('calcite-progress');
export const SegmentedControl = wrap('calcite-segmented-control');
export const SegmentedControlItem = wrap('calcite-segmented-control-item');
export const Select = wrap('calcite-select');
export const Switch = wrap('calcite-switch');
export const Tab = wrap('calcite-tab');
export const TabNav = wrap('calcite-tab-nav');
export const Tabs = wrap('calcite-tabs');
export const TabTitle = wrap('calcite-tab-title');

/** Where a button turns into its own Cancel, so that it keeps the focus, a double click must not press both. */
export function isRepeatClick(event: Event): boolean {
  return event instanceof MouseEvent && event.detail > 1;
}
