import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { resolveSettings, type Settings } from '../../engine/settings/table';
import type { InputFile } from '../input-file';
import { decodeText } from '../text/decode';
import { isJsonObject, parseJson } from '../text/json';

const FORMAT = 'ommgps-settings';
const FORMAT_VERSION = 1;

/** Only the settings that the file names, so that the rest follow the defaults of whichever version loads it. */
export function readSettingsFile(file: InputFile): Partial<Settings> {
  const place = { file: file.name };
  const json = parseJson(decodeText(file), file.name);
  if (
    !isJsonObject(json) ||
    json.format !== FORMAT ||
    !isJsonObject(json.settings) ||
    !Number.isInteger(json.version)
  ) {
    const remedy = msg`It should look like {"format": "${FORMAT}", "version": ${FORMAT_VERSION}, "settings": {"laneOffsetM": 5}}.`;
    throw new OmmgpsError('unknown-format', msg`This is not an OMMGPS settings file.`, remedy, place);
  }
  if (json.version !== FORMAT_VERSION) {
    const problem = msg`The settings file has version ${String(json.version)}, and this OMMGPS reads version ${FORMAT_VERSION}.`;
    throw new OmmgpsError('unsupported', problem, msg`Update OMMGPS.`, place);
  }
  const settings = json.settings as Partial<Settings>;
  try {
    resolveSettings(settings);
  } catch (error) {
    throw error instanceof OmmgpsError
      ? new OmmgpsError(error.code, error.text.problem, error.text.remedy, place)
      : error;
  }
  return settings;
}

/** `note` says where the settings came from. It is for people, and is not read back. */
export function writeSettingsFile(settings: Partial<Settings>, note?: string): string {
  resolveSettings(settings);
  return `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, note, settings }, null, 2)}\n`;
}
