import { app, type Session } from 'electron'
import { isAppUrl } from './protocol'

const NETWORK_URLS = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*']

/** The page stays the one that we loaded, alone and off the network. Must run before the app is ready. */
export function lockDown(): void {
  // Chromium's own requests, such as the search for a proxy, do not pass through `webRequest`.
  app.commandLine.appendSwitch('no-proxy-server')
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND')
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.on('will-navigate', (event) => {
      if (!isAppUrl(event.url)) event.preventDefault()
    })
  })
}

export function lockDownSession(session: Session): void {
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write'
  session.setPermissionRequestHandler((_contents, permission, decide) => decide(isAllowed(permission)))
  session.setPermissionCheckHandler((_contents, permission) => isAllowed(permission))
  session.webRequest.onBeforeRequest({ urls: NETWORK_URLS }, (_request, decide) => decide({ cancel: true }))
  // A new session downloads the dictionary for each of its languages, even with the spelling checker off.
  session.setSpellCheckerLanguages([])
  session.setSpellCheckerEnabled(false)
}
