/** Hands content to the browser's downloads, or to Electron's save dialog. */
export function saveFile(name: string, content: BlobPart, type: string): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([content], { type }))
  link.download = name
  link.click()
  // The download reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}
