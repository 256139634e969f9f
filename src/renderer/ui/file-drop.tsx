import { type Chosen, droppedItems, pickedFolder } from './dropped-files'
import './file-drop.css'
import { FileUp, FolderOpen } from 'lucide-react'
import { type DragEvent, type ReactElement, type ReactNode, useState } from 'react'
import { FileTrigger } from 'react-aria-components'
import { Button } from './button'

interface Props {
  onFiles(files: Chosen[]): void
  children: ReactNode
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
        if (claim(event)) onFiles(droppedItems(event.dataTransfer))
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

export function FolderButton({ onFiles, children }: Props): ReactElement {
  return (
    <FileTrigger acceptDirectory onSelect={(files) => files && onFiles([pickedFolder([...files])])}>
      <Button icon={FolderOpen}>{children}</Button>
    </FileTrigger>
  )
}
