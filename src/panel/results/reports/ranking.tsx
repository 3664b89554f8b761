import React from 'react';
import type { Theme } from '../../map/themes';
import { useText } from '../../text/text';
import { Button, type CalciteProps } from '../../ui/calcite';
import { Section } from '../../ui/section';
import type { Explorer } from '../use-explorer';

const FIRST_SHOWN = 5;
const MORE_SHOWN = 20;

export interface Entry {
  name: string;
  note: string;
  value: string;
  valueNote?: string;
  rows: number[];
}

interface RankingProps<Item> {
  heading: string;
  description: string;
  icon: CalciteProps<'calcite-block'>['iconStart'];
  startOpen: boolean;
  theme: Theme;
  explorer: Explorer;
  /** In order. There may be thousands, so only those in view are described. */
  items: Item[];
  describe(item: Item): Entry;
}

/** A list of the worst of something, each a click from the map. */
export function Ranking<Item>({
  theme,
  explorer,
  items,
  describe,
  ...section
}: RankingProps<Item>): React.ReactElement {
  const { t } = useText();
  const [shown, setShown] = React.useState(FIRST_SHOWN);
  const Row = explorer.view ? 'button' : 'div';
  return (
    <Section {...section} testId={`ranking-${theme}`}>
      {items.length === 0 && <p className="ommgps-hint">{t('nothingPasses')}</p>}
      <ul className="ommgps-ranking">
        {items
          .slice(0, shown)
          .map(describe)
          .map(({ name, note, value, valueNote, rows }) => (
            <li key={rows[0]}>
              <Row onClick={explorer.view && (() => explorer.show(theme, rows))}>
                <span>{name}</span>
                <b>{value}</b>
                <span className="ommgps-hint">{note}</span>
                <span className="ommgps-hint">{valueNote}</span>
              </Row>
            </li>
          ))}
      </ul>
      {items.length > shown && (
        <Button appearance="transparent" scale="s" on={{ click: () => setShown(shown + MORE_SHOWN) }}>
          {t('showMore', { count: items.length - shown })}
        </Button>
      )}
    </Section>
  );
}
