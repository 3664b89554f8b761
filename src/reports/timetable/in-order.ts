/** A place along a line where a stop might be. */
export interface Placing {
  atM: number;
  gain: number;
}

/** Two stops this close may be met in either order. */
const SWAP_M = 15;

interface Link<Option> {
  stop: number;
  option: Option;
  total: number;
  previous?: Link<Option>;
}

/** Takes at most one option for each stop, so that the stops keep their order along the line and gain the most. */
export function chooseInOrder<Option extends Placing>(options: Option[][]): (Option | undefined)[] {
  const links: Link<Option>[] = [];
  let best: Link<Option> | undefined;
  options.forEach((own, stop) => {
    const added = own.map((option): Link<Option> => {
      let previous: Link<Option> | undefined;
      for (const link of links) {
        if (link.option.atM <= option.atM + SWAP_M && link.total > (previous?.total ?? 0)) previous = link;
      }
      return { stop, option, total: option.gain + (previous?.total ?? 0), previous };
    });
    for (const link of added) if (link.total > (best?.total ?? 0)) best = link;
    links.push(...added);
  });
  const chosen = options.map((): Option | undefined => undefined);
  for (let link = best; link; link = link.previous) chosen[link.stop] = link.option;
  return chosen;
}
