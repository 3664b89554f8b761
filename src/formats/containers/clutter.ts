/** Folders, and what macOS and Windows add to an archive unasked. */
export function isClutter(path: string): boolean {
  return /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/.test(path);
}
