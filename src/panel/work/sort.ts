import type { InputFile } from '../../formats/input-file';
import { readWhole } from '../../formats/streamed/streamed-file';
import { inspectJob, sortFiles } from '../../pipeline/load/inspect';
import { tableHeadOf } from '../../pipeline/load/large/sort-by-start';
import { toFile, type RoledFile } from './order';

/** A dropped folder can hold any number of other files, and each would be read whole. */
const MOST_EXPLAINED = 4;

/** Finds what each file is for. One that is not recognised is tried as a track, whose reader says what is wrong. */
export async function sortWithReasons(files: File[]): Promise<RoledFile[]> {
  const heads: (InputFile | undefined)[] = [];
  for (const file of files) heads.push(await tableHeadOf(file));
  const whole = await readWhole(files.filter((_, i) => !heads[i]));
  const read = heads.map((head) => head ?? (whole.shift() as InputFile));
  const sorted: RoledFile[] = [];
  let explained = 0;
  for (const { file, role } of await sortFiles(read)) {
    const tried =
      role === 'unknown' && explained++ < MOST_EXPLAINED
        ? await inspectJob({ track: { kind: 'files', files: [file] } })
        : undefined;
    sorted.push({ file: files[read.indexOf(file)] ?? toFile(file), role, refusal: tried?.inputs[0].error });
  }
  return sorted;
}
