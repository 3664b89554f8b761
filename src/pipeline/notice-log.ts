import type { Notice, Notify } from '../engine/notices';
import { counted } from '../engine/counted';

/** Up to this many different messages of one code are each given in full. */
const SHOWN_PER_CODE = 3;
const NAMED_PLACES = 3;

function placeOf(notice: Notice): string {
  return notice.tripId ?? notice.file ?? '';
}

function mergeGroup(group: Notice[]): Notice[] {
  const [first] = group;
  const places = [...new Set(group.map(placeOf))];
  const sameText = group.every((notice) => notice.message === first.message);
  if (group.length === 1 || (!sameText && group.length <= SHOWN_PER_CODE)) return group;
  // Different things said of one file or trip are not repeats.
  if (places.length === 1) return group;

  const kind = first.tripId === undefined ? 'file' : 'trip';
  const others = places.slice(1);
  const named = others.slice(0, NAMED_PLACES).join(', ') + (others.length > NAMED_PLACES ? ', …' : '');
  const count = counted(others.length, `more ${kind}`);
  const note = `(${sameText ? 'The same' : 'Likewise'} for ${count}: ${named}.)`;
  return group
    .filter((notice) => placeOf(notice) === places[0])
    .map((notice, index, kept) =>
      index === kept.length - 1 ? { ...notice, message: `${notice.message} ${note}` } : notice,
    );
}

/** Folds what a fleet says a thousand times into one notice that says how often. */
export function mergeNotices(notices: Notice[]): Notice[] {
  const groups = new Map<string, Map<string, Notice>>();
  for (const notice of notices) {
    const key = `${notice.level} ${notice.code} ${notice.tripId === undefined}`;
    const group = groups.get(key) ?? new Map<string, Notice>();
    groups.set(key, group.set(`${placeOf(notice)}\n${notice.message}`, notice));
  }
  return [...groups.values()].flatMap((group) => mergeGroup([...group.values()]));
}

/** Holds notices back until the end of a stage, so that the host hears each of them once, merged. */
export class NoticeLog {
  readonly notices: Notice[] = [];
  private pending: Notice[] = [];

  constructor(private readonly listener?: Notify) {}

  readonly notify: Notify = (notice) => {
    this.pending.push(notice);
  };

  flush(): void {
    for (const notice of mergeNotices(this.pending)) {
      const repeats = (known: Notice): boolean =>
        known.message === notice.message && placeOf(known) === placeOf(notice);
      if (this.notices.some(repeats)) continue;
      this.notices.push(notice);
      this.listener?.(notice);
    }
    this.pending = [];
  }

  /** Runs a stage. Its notices are passed on even when it fails, since they often explain why. */
  async during<Result>(stage: () => Promise<Result>): Promise<Result> {
    try {
      return await stage();
    } finally {
      this.flush();
    }
  }
}
