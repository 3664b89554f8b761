import type { LineSet } from '../../features';
import type { NetworkSettings } from '../../settings/network';
import { plainName, plainValue } from './fields';
import { ACCESS } from './oneway';

/** OpenStreetMap's tags that make a way one-way unless it says otherwise (its wiki, Key:oneway). */
const IMPLYING = { junction: ['roundabout', 'circular'], highway: ['motorway'] };

/** Makes roundabouts and motorways one-way where their one-way value is empty, as it usually is in OpenStreetMap. */
export function addImpliedOneWays(access: Uint8Array, lines: LineSet, { onewayField }: NetworkSettings): Uint8Array {
  if (onewayField.toLowerCase() === 'none') return access;
  const field = plainName(onewayField || 'oneway');
  for (const [i, { properties }] of lines.features.entries()) {
    const { junction, highway } = properties;
    if (access[i] !== ACCESS.both || (junction == null && highway == null)) continue;
    if (!IMPLYING.junction.includes(plainValue(junction)) && !IMPLYING.highway.includes(plainValue(highway))) continue;
    const isStated = Object.entries(properties).some(
      ([name, cell]) => plainName(name) === field && plainValue(cell) !== '',
    );
    if (!isStated) access[i] = ACCESS.forward;
  }
  return access;
}
