import * as v from 'valibot';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import { migrateConfig, type LayerAddress, type PanelConfig } from '../panel/config';

const FILE = 'config.json';
const text = v.optional(v.string());

const FILE_SCHEMA = v.strictObject({
  version: v.literal(1),
  title: text,
  portalUrl: text,
  clientId: text,
  webMapId: text,
  basemap: text,
  layers: v.optional(v.array(v.strictObject({ url: v.string(), title: text })), []),
  theme: v.optional(v.picklist(['light', 'dark'])),
  locale: text,
  panel: v.optional(v.unknown()),
});

/** What config.json and the page's address ask for. docs/install.md describes each key. */
export interface AppConfig extends Omit<v.InferOutput<typeof FILE_SCHEMA>, 'panel'> {
  panel: PanelConfig;
}

function checked(json: unknown): v.InferOutput<typeof FILE_SCHEMA> {
  const result = v.safeParse(FILE_SCHEMA, json);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = v.getDotPath(issue) ?? 'the file';
  const keys = Object.keys(FILE_SCHEMA.entries).join(', ');
  if (issue.expected === 'never') {
    throw new OmmgpsError('bad-setting', msg`There is no key "${key}".`, msg`The keys are ${keys}.`, { file: FILE });
  }
  const problem = issue.input === undefined ? msg`"${key}" is missing.` : msg`"${key}" cannot be ${issue.received}.`;
  const remedy = key === 'version' ? msg`This OMMGPS reads version 1.` : msg`See docs/install.md for the keys.`;
  throw new OmmgpsError('bad-setting', problem, remedy, { file: FILE });
}

function webAddress(given: string, pageUrl: string): string {
  const url = URL.canParse(given, pageUrl) ? new URL(given, pageUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new OmmgpsError(
      'bad-setting',
      msg`"${given}" is not a web address.`,
      msg`Give one that starts with https://.`,
    );
  }
  return (url.origin + url.pathname).replace(/\/+$/, '');
}

/** Joins the content of config.json with the query of the page's address, and makes every address absolute. */
export function readAppConfig(json: unknown, pageUrl: string): AppConfig {
  const file = checked(json);
  const query = new URL(pageUrl).searchParams;
  const panel = migrateConfig(file.panel);
  const layers: LayerAddress[] = [...file.layers, ...query.getAll('layer').map((url) => ({ url }))];
  for (const address of [...layers, ...Object.values(panel.inputs), ...Object.values(panel.targets)]) {
    if (typeof address === 'object') address.url = webAddress(address.url, pageUrl);
  }

  // Once the owner has named a portal or an app, a link cannot send users to sign in somewhere else.
  const portalUrl = file.portalUrl || (file.clientId ? undefined : query.get('portal'));
  const theme = query.get('theme');
  return {
    ...file,
    portalUrl: portalUrl ? webAddress(portalUrl, pageUrl).replace(/\/(home|sharing)(\/.*)?$/, '') : undefined,
    clientId: file.clientId || query.get('client') || undefined,
    webMapId: query.get('webmap') || file.webMapId || undefined,
    theme: theme === 'light' || theme === 'dark' ? theme : file.theme,
    locale: query.get('locale') || file.locale,
    layers,
    panel,
  };
}

export async function fetchAppConfig(pageUrl: string): Promise<AppConfig> {
  const response = await fetch(new URL(FILE, pageUrl), { cache: 'no-cache' });
  if (!response.ok) {
    const problem = msg`The server answered ${response.status}.`;
    throw new OmmgpsError('io', problem, msg`Put the file beside index.html, and serve .json files.`, { file: FILE });
  }
  const json: unknown = await response.json().catch((cause: Error) => {
    throw new OmmgpsError('bad-value', msg`This is not JSON: ${cause.message}.`, msg`Mend the file.`, {
      file: FILE,
      cause,
    });
  });
  return readAppConfig(json, pageUrl);
}
