import { OmmgpsError } from '../../engine/errors';
import { formatOf, readerOf } from '../catalogue/formats';
import { unpack } from '../containers/unpack';
import type { InputFile } from '../input-file';
import { isSidecar } from '../text/sidecars';

/** A database comes alone, or with a few notes. */
const MOST_FILES = 20;

/** The layers to choose from in the databases among the files. Empty for other formats, and for what cannot be read. */
export async function layerNames(given: InputFile[]): Promise<string[]> {
  const names: string[] = [];
  try {
    const beside = unpack(given);
    for (const file of beside.filter((one) => !isSidecar(one)).slice(0, MOST_FILES)) {
      const reader = await readerOf(formatOf(file));
      names.push(...(reader.layerNames?.({ file, beside, options: {}, notify: () => undefined }) ?? []));
    }
  } catch (error) {
    if (!(error instanceof OmmgpsError)) throw error;
  }
  return [...new Set(names)].sort();
}
