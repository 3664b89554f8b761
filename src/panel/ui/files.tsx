import React from 'react';

interface FilePicker {
  /** To be rendered once, anywhere. */
  input: React.ReactElement;
  open(): void;
}

export function useFilePicker(onFiles: (files: File[]) => void, testId: string, multiple: boolean): FilePicker {
  const ref = React.useRef<HTMLInputElement>(null);
  function onChange({ target }: React.ChangeEvent<HTMLInputElement>): void {
    const files = [...(target.files ?? [])];
    // Or choosing the same file again, after mending it, would do nothing.
    target.value = '';
    if (files.length > 0) onFiles(files);
  }
  return {
    input: <input ref={ref} type="file" hidden multiple={multiple} data-testid={testId} onChange={onChange} />,
    open: () => ref.current?.click(),
  };
}

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    // Folders of a fleet often use the same file names.
    return [new File([file], entry.fullPath.slice(1), { lastModified: file.lastModified })];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0) return files;
    files.push(...(await Promise.all(children.map(filesUnder))).flat());
  }
}

/** Folders included. It must be called during the drop event. */
async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const found = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesUnder(entry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(found)).flat();
}

interface FileDrop {
  dragging: boolean;
  handlers: Pick<React.DOMAttributes<HTMLElement>, 'onDragOver' | 'onDragLeave' | 'onDrop'>;
}

export function useFileDrop(onFiles: (files: File[]) => void): FileDrop {
  const [dragging, setDragging] = React.useState(false);
  const hasFiles = (event: React.DragEvent): boolean => event.dataTransfer.types.includes('Files');
  const handlers: FileDrop['handlers'] = {
    onDragOver(event) {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setDragging(true);
    },
    onDragLeave: (event) => setDragging(event.currentTarget.contains(event.relatedTarget as Node | null)),
    onDrop(event) {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setDragging(false);
      void droppedFiles(event.dataTransfer).then((files) => files.length > 0 && onFiles(files));
    },
  };
  return { dragging, handlers };
}

/** Long enough for the browser to have taken the file. */
const DOWNLOAD_LIFE_MS = 60_000;

export function download(file: File): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFE_MS);
}
