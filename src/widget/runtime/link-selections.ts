import { getAppStore, type DataSource } from 'jimu-core';

function selectedIn(source: DataSource | undefined): number[] {
  return Array.from(source?.getSelectedRecordIds() ?? [], Number).sort((a, b) => a - b);
}

/**
 * To Experience Builder, an output and the same layer on the map are two data sources. This copies a selection in
 * either to the other, until the returned function is called. The map's may come and go.
 */
export function linkSelections(output: DataSource, onMap: () => DataSource | undefined): () => void {
  const seen = ['', ''];
  /** Counts the changes, so that a slow copy never overwrites a later selection. */
  let changes = 0;

  async function copy(objectIds: number[], to: DataSource): Promise<void> {
    const change = ++changes;
    if (String(objectIds) === String(selectedIn(to))) return;
    if (objectIds.length === 0) return to.clearSelection();
    const { records = [] } = await to.query({ objectIds, outFields: ['*'], returnGeometry: true });
    // Versions differ in whether an id is text or a number.
    const ids = objectIds.map((id) => (typeof records[0]?.getId() === 'number' ? id : String(id)));
    if (change === changes) to.selectRecordsByIds(ids, records);
  }

  function compare(): void {
    const sources = [output, onMap()];
    sources.forEach((source, side) => {
      const [ids, other] = [selectedIn(source), sources[1 - side]];
      if (!source || !other || String(ids) === seen[side]) return;
      seen[side] = String(ids);
      copy(ids, other).catch((error: unknown) => console.warn('OMMGPS could not pass on a selection.', error));
    });
  }

  const unsubscribe = getAppStore().subscribe(compare);
  compare();
  return () => {
    changes++;
    unsubscribe();
  };
}
