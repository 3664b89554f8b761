import { IntlMessageFormat } from 'intl-messageformat';
import { demand, strict } from './strict';

/** Experience Builder's own messages reach a widget too, under plain ids such as these. */
const COMMON_MESSAGES = { save: 'HOST TEXT', cancel: 'HOST TEXT', error: 'HOST TEXT', map: 'HOST TEXT' };

export async function loadIntl(manifest, folderUrl: string, part: 'runtime' | 'setting', locale: string) {
  const translated = manifest.translatedLocales.indexOf(locale) > 0;
  const own = translated ? await System.import(`${folderUrl}dist/${part}/translations/${locale}.js`) : {};
  const messages = { ...COMMON_MESSAGES, ...own };
  return strict('intl', {
    locale,
    messages,
    formatMessage({ id, defaultMessage }, values = {}) {
      demand(id && defaultMessage, 'a message needs an id and a default');
      return new IntlMessageFormat(messages[id] ?? defaultMessage, locale).format(values);
    },
  });
}
