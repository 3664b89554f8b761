import { OmmgpsError } from '../engine/errors';

const EXPLANATIONS: Record<string, [problem: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path.'],
  ENOTDIR: ['Part of the path is a file, where a folder should be.', 'Check the path.'],
  EEXIST: ['Part of the path is a file, where a folder should be.', 'Check the path.'],
  EISDIR: ['This is a folder, where a file should be.', 'Name a file.'],
  EACCES: ['Permission is denied.', 'Check who may read and write there.'],
  EPERM: ['The file is protected or in use.', 'Close it in any other program, and check who may write there.'],
  EBUSY: ['The file is in use.', 'Close it in any other program.'],
  EROFS: ['The disk is read-only.', 'Choose another place.'],
  EDQUOT: ['The disk is full.', 'Free some space, or choose another place.'],
  EFBIG: ['The disk takes no file as large as this.', 'Choose another place.'],
  ENOSPC: ['The disk is full.', 'Free some space, or choose another place.'],
};

/** Does something with a path, and words the system's refusal for a person. */
export function onPath<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const known = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ''];
    const [problem, remedy] = known ?? [`The system refused: ${error.message}.`, 'Check the path and the disk.'];
    throw new OmmgpsError('io', problem, remedy, { file: path, cause: error });
  }
}
