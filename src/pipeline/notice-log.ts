import { countOf, joined, msg } from '../engine/message';
import { notice, type Notice, type Notify } from '../engine/notices';

/** Up to this many different messages of one code are each given in full. */
const SHOWN_PER_CODE = 3;
const NAMED_PLACES = 3;

function placeOf(notice: Notice): string {
  return notice.tripId ?? notice.file ?? '';
}

/** Notices of one code. Of a fleet's thousands it keeps the first few, and where the rest were said. */
class Repeats {
  private readonly kept: Notice[] = [];
  private readonly places = new Set<string>();
  private sameText = true;

  add(said: Notice): void {
    const place = placeOf(said);
    const [first = said] = this.kept;
    this.places.add(place);
    this.sameText &&= said.message === first.message;
    if (this.kept.length > SHOWN_PER_CODE && place !== placeOf(first)) return;
    if (!this.kept.some((known) => placeOf(known) === place && known.message === said.message)) this.kept.push(said);
  }

  get merged(): Notice[] {
    const { kept, places, sameText } = this;
    // Different things said of one file or trip are not repeats.
    if (places.size === 1 || (!sameText && kept.length <= SHOWN_PER_CODE)) return kept;

    const [firstPlace, ...others] = places;
    const named = others.slice(0, NAMED_PLACES).join(', ') + (others.length > NAMED_PLACES ? ', …' : '');
    const count =
      kept[0].tripId === undefined ? countOf(others.length, 'more file') : countOf(others.length, 'more trip');
    const note = sameText ? msg`(The same for ${count}: ${named}.)` : msg`(Likewise for ${count}: ${named}.)`;
    const ofFirst = kept.filter((said) => placeOf(said) === firstPlace);
    const last = ofFirst[ofFirst.length - 1];
    return ofFirst.with(-1, { ...last, ...notice(last.level, last.code, joined([last.text ?? last.message, note])) });
  }
}

/** Holds notices back until the end of a stage, and folds what a fleet says a thousand times into one. */
export class NoticeLog {
  readonly notices: Notice[] = [];
  private readonly pending = new Map<string, Repeats>();

  constructor(private readonly listener?: Notify) {}

  readonly notify: Notify = (said) => {
    const key = `${said.level} ${said.code} ${said.tripId === undefined}`;
    const repeats = this.pending.get(key) ?? new Repeats();
    this.pending.set(key, repeats);
    repeats.add(said);
  };

  flush(): void {
    for (const said of [...this.pending.values()].flatMap(({ merged }) => merged)) {
      const repeats = (known: Notice): boolean => known.message === said.message && placeOf(known) === placeOf(said);
      if (this.notices.some(repeats)) continue;
      this.notices.push(said);
      this.listener?.(said);
    }
    this.pending.clear();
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
