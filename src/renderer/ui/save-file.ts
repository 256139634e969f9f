import type { Source } from '../../shared/language/span'

/** Hands content to the browser's downloads, or to Electron's save dialog. */
export function saveFile(name: string, content: BlobPart, type: string): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([content], { type }))
  link.download = name
  link.click()
  // The download reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

export function saveSources(sources: readonly Source[]): void {
  for (const { name, text } of sources) saveFile(name, text, 'text/plain')
}

/** A name that any file system takes, from a user's name for something. */
export function fileNameOf(name: string, ending: string): string {
  return `${
    name
      .replace(/[^\p{L}\p{N}._-]+/gu, '-')
      .replace(/^[.-]+|[.-]+$/g, '')
      .slice(0, 60) || 'project'
  }${ending}`
}
