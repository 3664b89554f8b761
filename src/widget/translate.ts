import type { IntlShape } from 'jimu-core';
import type { MessageValues, Translate } from '../panel/messages';

/** Experience Builder mixes its own messages with a widget's. This keeps its "save" from replacing ours. */
const PREFIX = 'ommgps.';

export function translateWith(intl: IntlShape): Translate {
  const say = (key: string, english: string, values: MessageValues): string =>
    intl.formatMessage({ id: PREFIX + key, defaultMessage: english }, values);
  const ids = Object.keys(intl.messages ?? {}).filter((id) => id.startsWith(PREFIX));
  return Object.assign(say, { keys: ids.map((id) => id.slice(PREFIX.length)) });
}
