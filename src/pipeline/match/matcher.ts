import { toErrorRecord } from '../../engine/errors';
import { matchTrip } from '../../engine/match';
import type { MatchContext } from '../../engine/roads/guide';
import type { Notice, Notify } from '../../engine/notices';
import { prepareGuide, type Guide } from '../../engine/roads/guide';
import type { Settings } from '../../engine/settings/table';
import type { Matcher, MatchSetup, OwnRoute } from '../workers';

/** More than the shapes that a large city's buses run at one time. */
const KEPT_OWN_ROUTES = 2000;

/** The settings that name fields mean those of the job's own layers. */
const NO_FIELDS: Partial<Settings> = { roadFields: '', roadIdField: '', onewayField: '', levelField: '' };

async function contextOf(
  { route, roads, terrain, needsGeoid, settings }: MatchSetup,
  notify: Notify,
): Promise<MatchContext> {
  const network = roads && prepareGuide(roads, 'roads', settings, notify);
  // Beside roads, the named fields are the roads'.
  const line = route && prepareGuide(route, 'route', roads ? { ...settings, ...NO_FIELDS } : settings, notify);
  return {
    guide: line ?? network,
    roads: network,
    terrain,
    geoid: needsGeoid ? await (await import('../../formats/terrain/geoid')).loadGeoid() : undefined,
  };
}

export function createMatcher(): Matcher {
  let context: MatchContext = {};
  let shared: Partial<Settings> = {};
  /** The least recently used comes first. */
  const ownGuides = new Map<string, Guide>();

  function ownGuide({ key, lines }: OwnRoute): Guide {
    const guide = ownGuides.get(key) ?? prepareGuide(lines, 'route', { ...shared, ...NO_FIELDS });
    ownGuides.delete(key);
    ownGuides.set(key, guide);
    if (ownGuides.size > KEPT_OWN_ROUTES) ownGuides.delete(ownGuides.keys().next().value as string);
    return guide;
  }

  return {
    async prepare(setup) {
      const notices: Notice[] = [];
      try {
        shared = setup.settings;
        ownGuides.clear();
        context = await contextOf(setup, (notice) => notices.push(notice));
        return { value: notices };
      } catch (error) {
        return { error: toErrorRecord(error) };
      }
    },
    async match(tasks) {
      return tasks.map(({ trip, route, settings }) => {
        try {
          const guide = route ? ownGuide(route) : context.guide;
          const roads = guide === context.roads ? undefined : context.roads;
          return { value: matchTrip(trip, { ...context, guide, roads }, { ...shared, ...settings }) };
        } catch (error) {
          return { error: toErrorRecord(error) };
        }
      });
    },
  };
}
