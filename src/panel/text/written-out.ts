// Translations made for version 0.1.0 have the controls written out in their keys, where we now have slots:
// "If not, set “Date order”." for "If not, set {0}."
import { controlsIn, filled, isControl, type Message, type MessageValue } from '../../engine/message';
import { controlInPanel, type ControlWords } from './controls';

/** The same sentence, with slots only for what is not a control. */
export function withControlsWrittenOut(sentence: Message, english: ControlWords): Message {
  const kept: MessageValue[] = [];
  function written(within: Message): string {
    const words = within.values.map((value, slot) => {
      if (isControl(value)) return controlInPanel(within, slot, english);
      if (typeof value === 'object' && !('count' in value)) {
        const phrase = 'template' in value ? value : value.panel;
        if (!phrase) return '';
        if (controlsIn(phrase).length > 0) return written(phrase);
      }
      return `{${kept.push(value) - 1}}`;
    });
    return filled(within.template, words);
  }
  return { template: written(sentence), values: kept };
}
