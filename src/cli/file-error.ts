import { OmmgpsError } from '../engine/errors';
import { msg, type Message } from '../engine/message';

const EXPLANATIONS: Record<string, [problem: Message, remedy: Message]> = {
  ENOENT: [msg`There is no such file or folder.`, msg`Check the path.`],
  ENOTDIR: [msg`Part of the path is a file, where a folder should be.`, msg`Check the path.`],
  EEXIST: [msg`Part of the path is a file, where a folder should be.`, msg`Check the path.`],
  EISDIR: [msg`This is a folder, where a file should be.`, msg`Name a file.`],
  EACCES: [msg`Permission is denied.`, msg`Check who may read and write there.`],
  EPERM: [msg`The file is protected or in use.`, msg`Close it in any other program, and check who may write there.`],
  EBUSY: [msg`The file is in use.`, msg`Close it in any other program.`],
  EROFS: [msg`The disk is read-only.`, msg`Choose another place.`],
  EDQUOT: [msg`The disk is full.`, msg`Free some space, or choose another place.`],
  EFBIG: [msg`The disk takes no file as large as this.`, msg`Choose another place.`],
  ENOSPC: [msg`The disk is full.`, msg`Free some space, or choose another place.`],
};

/** Does something with a path, and words the system's refusal for a person. */
export function onPath<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const known = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ''];
    const [problem, remedy] = known ?? [msg`The system refused: ${error.message}.`, msg`Check the path and the disk.`];
    throw new OmmgpsError('io', problem, remedy, { file: path, cause: error });
  }
}
