import { app, session } from 'electron'
import { isAppUrl } from './protocol'

const NETWORK_URLS = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*']

/** The page stays the one that we loaded, alone and off the network. */
export function lockDown(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.on('will-navigate', (event) => {
      if (!isAppUrl(event.url)) event.preventDefault()
    })
  })
  const { defaultSession } = session
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write'
  defaultSession.setPermissionRequestHandler((_contents, permission, decide) => decide(isAllowed(permission)))
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission))
  defaultSession.webRequest.onBeforeRequest({ urls: NETWORK_URLS }, (_request, decide) => decide({ cancel: true }))
  // The spelling checker would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false)
}
