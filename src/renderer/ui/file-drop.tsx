import './file-drop.css'
import { FileUp } from 'lucide-react'
import { type DragEvent, type ReactElement, type ReactNode, useState } from 'react'
import { FileTrigger } from 'react-aria-components'
import { Button } from './button'

interface Props {
  onFiles(files: File[]): void
  children: ReactNode
}

async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader()
  const entries: FileSystemEntry[] = []
  // A folder is listed in batches, and an empty one ends it.
  for (let known = -1; known < entries.length; ) {
    known = entries.length
    entries.push(...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))))
  }
  return Promise.all(
    entries
      .filter((entry): entry is FileSystemFileEntry => entry.isFile && !entry.name.startsWith('.'))
      .sort((a, b) => a.name.localeCompare(b.name))
      .map((entry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject))),
  )
}

/** A dropped folder stands for the files directly in it. */
async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const groups = [...items].map((item) => {
    const entry = item.webkitGetAsEntry()
    return entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? [])
  })
  return (await Promise.all(groups)).flat()
}

/** A browser would leave the workbench to show a file that is dropped where nothing takes it. */
export function refuseStrayDrops(): void {
  addEventListener('dragover', (event) => {
    if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    event.dataTransfer.dropEffect = 'none'
  })
}

/** Takes files dropped anywhere on its content. Give the keyboard a `FileButton` too. */
export function FileDrop({ hint, onFiles, children }: Props & { hint: string }): ReactElement {
  const [isOver, setOver] = useState(false)
  const claim = (event: DragEvent): boolean => {
    const hasFiles = event.dataTransfer.types.includes('Files')
    if (hasFiles) event.preventDefault()
    return hasFiles
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for a button inside
    <div
      className="file-drop"
      onDragOver={(event) => setOver(claim(event))}
      onDragLeave={(event) => setOver(event.currentTarget.contains(event.relatedTarget as Node | null))}
      onDrop={(event) => {
        setOver(false)
        if (claim(event)) void droppedFiles(event.dataTransfer).then(onFiles)
      }}
    >
      {children}
      {isOver && (
        <div className="file-drop-hint">
          <FileUp />
          {hint}
        </div>
      )}
    </div>
  )
}

export function FileButton(props: Props & { isPending?: boolean; variant?: 'primary' | 'plain' }): ReactElement {
  const { onFiles, ...button } = props
  return (
    <FileTrigger allowsMultiple onSelect={(files) => files?.length && onFiles([...files])}>
      <Button icon={FileUp} {...button} />
    </FileTrigger>
  )
}
