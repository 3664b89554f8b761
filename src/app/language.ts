import { setLocale } from '@arcgis/core/intl.js';
import { IntlMessageFormat } from 'intl-messageformat';
import type { MessageValues, Translate } from '../panel/messages';

/** The flat files of assets/translations, by locale. webpack/browser.js lists them. */
declare const TRANSLATED_LOCALES: string[];

function usableLocale(wanted: string | undefined): string {
  try {
    return Intl.getCanonicalLocales(wanted)[0] ?? navigator.language;
  } catch {
    return navigator.language;
  }
}

/** The wanted language, or the browser's. English stands in for whatever has no translation. */
export async function loadLanguage(wanted: string | undefined): Promise<{ locale: string; translate: Translate }> {
  const locale = usableLocale(wanted);
  const file = [locale, locale.split('-')[0]]
    .map((name) => TRANSLATED_LOCALES.find((known) => known.toLowerCase() === name.toLowerCase()))
    .find(Boolean);
  const messages: Record<string, string> = file ? await (await fetch(`translations/${file}.json`)).json() : {};
  setLocale(locale);
  document.documentElement.lang = file ?? 'en';
  const say = (key: string, english: string, values: MessageValues): string =>
    String(new IntlMessageFormat(messages[key] ?? english, locale).format(values));
  return { locale, translate: Object.assign(say, { keys: Object.keys(messages) }) };
}
