import type { Bridge } from '../../shared/api/bridge'

/** The way to the browser host. The token stays in the page's address, so reloads and new tabs have it. */
export function createHttpBridge(): Bridge {
  const token = new URLSearchParams(location.search).get('token') ?? ''
  return {
    async call(channel, input) {
      const response = await fetch(`/api/${channel}`, {
        method: 'POST',
        headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
        // A policy's megabytes as a string would hold up the page while they are sent.
        body: new Blob([JSON.stringify(input) ?? '']),
      }).catch(() => undefined)
      if (response?.ok) return response.json()
      const message = (await response?.text()) ?? 'Leakpath is not answering. Is it still running?'
      return { ok: false, failure: { kind: 'input', message } }
    },

    subscribe(listener) {
      let stream: EventSource | undefined
      // A browser allows six connections to a host, so a hidden tab gives its own up.
      function listenWhileVisible(): void {
        stream?.close()
        if (document.hidden) return
        stream = new EventSource(`/api/events?token=${encodeURIComponent(token)}`)
        stream.onmessage = ({ data }) => listener(JSON.parse(data))
        stream.onerror = () => listener({ type: 'connection', connected: false })
        stream.onopen = () => {
          listener({ type: 'connection', connected: true })
          listener({ type: 'changed' })
        }
      }
      listenWhileVisible()
      document.addEventListener('visibilitychange', listenWhileVisible)
      return () => {
        document.removeEventListener('visibilitychange', listenWhileVisible)
        stream?.close()
      }
    },
  }
}
