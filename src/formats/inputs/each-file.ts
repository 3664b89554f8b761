import { OmmgpsError } from '../../engine/errors';
import { groupBy } from '../../engine/group-by';
import { countOf, msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { unpack } from '../containers/unpack';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { isSidecar } from '../text/sidecars';
import { formatOf, readerOf } from '../catalogue/formats';
import type { PollReader } from '../readers/reader';
import { readRows } from './read-rows';
import type { Rows } from '../table/rows';

/**
 * Unpacks and reads files, lets `together` see them all, and interprets each. Among several, a file that cannot be read is reported and the rest go on,
 * unless the user could settle the matter with an option.
 */
export async function readEachFile<Result>(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
  interpret: (rows: Rows, notify: Notify) => Promise<Result>,
  together: (tables: Rows[], notify: Notify) => Promise<Rows[]> = async (tables) => tables,
): Promise<Result[]> {
  const tables: Rows[] = [];
  const failures: OmmgpsError[] = [];
  const attempt = async (action: () => Promise<void>): Promise<void> => {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof OmmgpsError) || error.code === 'ambiguous' || error.code === 'bad-setting') throw error;
      failures.push(error);
    }
  };
  // A folder of a thousand like files should not give the same guess a thousand times.
  const told = new Set<string>();
  const notifyOnce = (notice: Notice): void => {
    if (notice.level !== 'assumption' || !told.has(notice.message)) notify(notice);
    told.add(notice.message);
  };

  // The polls of a live feed make one table, however many files they are.
  const feeds = new Map<string, PollReader>();
  for (const outer of files) {
    await attempt(async () => {
      const inner = unpack([outer]);
      const content = inner.filter((file) => !isSidecar(file) && !formatOf(file).isCompanion);
      for (const file of content.length === 0 && files.length === 1 ? inner.slice(0, 1) : content) {
        await attempt(async () => {
          const format = formatOf(file);
          const feed = feeds.get(format.name) ?? (await readerOf(format)).polls?.();
          if (feed) {
            await feed.add({ file, beside: [], options, notify: notifyOnce });
            return void feeds.set(format.name, feed);
          }
          tables.push(await readRows(file, options, notifyOnce, inner.length > 1 ? inner : files));
        });
      }
    });
  }
  for (const feed of feeds.values()) await attempt(async () => void tables.push(feed.finish(notifyOnce)));

  const results: Result[] = [];
  // Each table is let go as soon as it has been interpreted.
  const waiting = (await together(tables.splice(0), notifyOnce)).reverse();
  while (waiting.length > 0) {
    const [rows] = waiting.splice(-1);
    await attempt(async () => void results.push(await interpret(rows, notifyOnce)));
  }

  if (results.length === 0) {
    throw (
      failures[0] ??
      new OmmgpsError('missing-input', msg`No file with rows of data was given.`, msg`Give a table or a track.`)
    );
  }
  // A night's polls are empty by the hundred.
  for (const [{ text, file, line }, ...alike] of groupBy(failures, ({ problem }) => problem).values()) {
    const place = line === undefined ? (file ?? '') : msg`${file ?? ''}, line ${line}`;
    const all = alike.length > 0 ? msg`${place} and ${countOf(alike.length, 'other file')}` : place;
    notify(notice('warning', 'file-skipped', msg`Left out: ${all}: ${text.problem} ${text.remedy}`, { file }));
  }
  return results;
}
