import { OmmgpsError } from '../errors';
import type { LineSet } from '../features';
import { boundsOf, type Bounds } from '../geodesy/bounds';
import type { Notify } from '../notices';
import type { NetworkSettings } from '../settings/network';
import { chainInOrder } from './network/chain';
import { roadIdsOf } from './network/fields';
import type { PlanInput, RouteLine, RoutePlan } from './plan';

/** A line layer made ready for matching. Prepare it once and use it for any number of trips. */
export interface Guide {
  name: string;
  role: 'route' | 'roads';
  bounds: Bounds;
  line: RouteLine;
}

export function prepareGuide(lines: LineSet, role: Guide['role'], settings: NetworkSettings, notify: Notify): Guide {
  const line = chainInOrder(lines.features, roadIdsOf(lines, settings.roadIdField, notify), 2);
  const bounds =
    line &&
    boundsOf(
      line.lonLatDeg.filter((_, i) => i % 2 === 0),
      line.lonLatDeg.filter((_, i) => i % 2 === 1),
    );
  if (!line || !bounds) {
    throw new OmmgpsError('unsupported', 'The layer is not one line.', 'Give a single line.', { file: lines.name });
  }
  return { name: lines.name, role, bounds, line };
}

/** The lines that a trip ran along. */
export function planRoute(guide: Guide, input: PlanInput, _settings: NetworkSettings, _notify: Notify): RoutePlan {
  return { pieces: [{ firstEpoch: 0, endEpoch: input.timeS.length, line: guide.line }] };
}
