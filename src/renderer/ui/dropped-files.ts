import { InputError } from '../../shared/api/input-error'
import { MAX_FOLDER_ENTRIES } from '../../shared/api/limits'
import { isOfTools } from '../../shared/families/folder'

/** A folder that the user dropped or chose. Only the files that are wanted get opened. */
export interface ChosenFolder {
  readonly name: string
  /** By their paths within it. */
  list(): Promise<Map<string, () => Promise<File>>>
}

export type Chosen = File | ChosenFolder

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader()
  const entries: FileSystemEntry[] = []
  // A folder is listed in batches, and an empty one ends it.
  for (let known = -1; known < entries.length; ) {
    known = entries.length
    const batch = new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, () =>
        reject(new InputError(`The folder ${folder.fullPath.slice(1)} cannot be read.`)),
      ),
    )
    entries.push(...(await batch))
  }
  return entries.filter(({ name }) => !isOfTools(name))
}

function droppedFolder(root: FileSystemDirectoryEntry): ChosenFolder {
  return {
    name: root.name,
    async list() {
      const files = new Map<string, () => Promise<File>>()
      const folders = [{ prefix: '', folder: root }]
      for (const { prefix, folder } of folders) {
        for (const entry of await entriesOf(folder)) {
          const path = `${prefix}${entry.name}`
          if (entry.isDirectory) folders.push({ prefix: `${path}/`, folder: entry as FileSystemDirectoryEntry })
          else
            files.set(
              path,
              () => new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
            )
        }
        if (files.size + folders.length > MAX_FOLDER_ENTRIES) {
          throw new InputError(
            `${root.name} has more than ${MAX_FOLDER_ENTRIES} files. Drop a folder nearer to the policy.`,
          )
        }
      }
      return files
    },
  }
}

export function droppedItems({ items }: DataTransfer): Chosen[] {
  return [...items].flatMap((item): Chosen | [] => {
    const entry = item.webkitGetAsEntry()
    return entry?.isDirectory ? droppedFolder(entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? [])
  })
}

/** A folder dialog gives all the files below the folder, each with a path that begins with its name. */
export function pickedFolder(files: readonly File[]): ChosenFolder {
  const name = files[0]?.webkitRelativePath.split('/')[0] ?? 'The folder'
  const entries = files.map((file) => [file.webkitRelativePath.slice(name.length + 1), async () => file] as const)
  return { name, list: async () => new Map(entries) }
}
