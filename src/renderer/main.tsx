import '@fontsource-variable/inter'
import '@fontsource-variable/jetbrains-mono'
import './ui/tokens.css'
import './ui/base.css'
import { QueryClientProvider } from '@tanstack/react-query'
import { createRoot } from 'react-dom/client'
import { followEvents } from './api/events'
import { queryClient } from './api/hooks'
import { App } from './shell/app'
import { revealClippedText } from './ui/clipped-text'
import { refuseStrayDrops } from './ui/file-drop'

followEvents()
refuseStrayDrops()
revealClippedText()

createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
)
