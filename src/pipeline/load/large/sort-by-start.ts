import { OmmgpsError } from '../../../engine/errors';
import type { InputFile } from '../../../formats/input-file';
import type { StreamedFile } from '../../../formats/streamed/streamed-file';
import { textHeadOf } from '../../../formats/streamed/text-layout';
import { sortFiles, type SortedFile } from '../sort-files';

/** Enough of a table to tell what it is for. */
const HEAD_BYTES = 2 ** 19;

/** The start of a large table, or undefined for a file that has to be seen whole. */
export async function tableHeadOf(file: StreamedFile): Promise<InputFile | undefined> {
  if (file.size <= 2 * HEAD_BYTES) return undefined;
  return textHeadOf(file, HEAD_BYTES).catch((error: unknown) => {
    // Its reader will say what is wrong with it.
    if (error instanceof OmmgpsError) return undefined;
    throw error;
  });
}

/** As `sortFiles`, but it reads only the start of a large table. */
export async function sortByStart(files: (InputFile & StreamedFile)[]): Promise<SortedFile[]> {
  const fileOfHead = new Map<InputFile, InputFile>();
  for (const file of files) fileOfHead.set((await tableHeadOf(file)) ?? file, file);
  const sorted = await sortFiles([...fileOfHead.keys()]);
  return sorted.map((item) => ({ ...item, file: fileOfHead.get(item.file) ?? item.file }));
}
