import { dirname, extname, join } from 'node:path'
import { app, session } from 'electron'
import { showFailure } from './dialogs'

/** The page saves a file by downloading it. The dialog opens where the last one went, and a failure is not silent. */
export function handleDownloads(): void {
  let folder: string | undefined
  session.defaultSession.on('will-download', (_event, item) => {
    const name = item.getFilename()
    const extension = extname(name).slice(1)
    item.setSaveDialogOptions({
      title: `Save ${name}`,
      defaultPath: join(folder ?? app.getPath('downloads'), name),
      filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    item.once('done', (_done, state) => {
      if (state === 'completed') folder = dirname(item.getSavePath())
      else if (state === 'interrupted') showFailure(`${name} was not saved`, 'The disk may be full or read-only.')
    })
  })
}
