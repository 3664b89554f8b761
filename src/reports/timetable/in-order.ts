/** A place along a line where a stop might be. */
export interface Placing {
  atM: number;
  gain: number;
}

/** Two stops this close may be met in either order. */
const SWAP_M = 15;
/** In stops gained: the cost of any unexpected distance between two stops, and the distance that costs half of it. */
const [MOST_EXCESS_COST, HALF_COST_M] = [0.6, 600];

interface Link<Option> {
  stop: number;
  option: Option;
  total: number;
  previous?: Link<Option>;
}

/**
 * Takes at most one option for each stop, so that the stops keep their order along the line and gain the most. Given
 * their `expectedM`, options are also preferred that keep those distances: a loop between two stops is unlikely.
 */
export function chooseInOrder<Option extends Placing>(
  options: Option[][],
  expectedM?: number[],
): (Option | undefined)[] {
  const links: Link<Option>[] = [];
  let best: Link<Option> | undefined;
  options.forEach((own, stop) => {
    const added = own.map((option) => {
      const link: Link<Option> = { stop, option, total: option.gain };
      for (const previous of links) {
        const onwardM = option.atM - previous.option.atM;
        const excessM = expectedM ? Math.abs(onwardM - (expectedM[stop] - expectedM[previous.stop])) : 0;
        const total = previous.total + option.gain - (MOST_EXCESS_COST * excessM) / (excessM + HALF_COST_M);
        if (onwardM >= -SWAP_M && total > link.total) Object.assign(link, { total, previous });
      }
      return link;
    });
    for (const link of added) if (link.total > (best?.total ?? 0)) best = link;
    links.push(...added);
  });
  const chosen = options.map((): Option | undefined => undefined);
  for (let link = best; link; link = link.previous) chosen[link.stop] = link.option;
  return chosen;
}
