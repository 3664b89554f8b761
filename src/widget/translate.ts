import type { IntlShape } from 'jimu-core';
import type { Translate } from '../panel/messages';

/** Experience Builder mixes its own messages with a widget's. The prefix keeps its "save" from replacing ours. */
export function translateWith(intl: IntlShape): Translate {
  return (key, english, values) => intl.formatMessage({ id: `ommgps.${key}`, defaultMessage: english }, values);
}
