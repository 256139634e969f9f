import { useMutation } from '@tanstack/react-query'
import { Monitor, Moon, Sun } from 'lucide-react'
import { type ReactElement, useLayoutEffect } from 'react'
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components'
import type { Preferences } from '../../shared/api/channels/preferences'
import { call } from '../api/client'
import { useLive } from '../api/hooks'

const THEMES = [
  { theme: 'system', label: 'Follow the system', icon: Monitor },
  { theme: 'light', label: 'Light', icon: Sun },
  { theme: 'dark', label: 'Dark', icon: Moon },
] as const

/** Returns false until the stored theme is known, so that the wrong one never flashes. */
export function useAppliedTheme(): boolean {
  const { data, isFetched } = useLive('preferences.get', {})
  const theme = data?.theme ?? 'system'
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme
  }, [theme])
  return isFetched
}

export function ThemeSwitch(): ReactElement {
  const current = useLive('preferences.get', {}).data?.theme ?? 'system'
  const choose = useMutation({ mutationFn: (theme: Preferences['theme']) => call('preferences.set', { theme }) })
  return (
    <ToggleButtonGroup className="theme-switch" aria-label="Theme" selectedKeys={[current]}>
      {THEMES.map(({ theme, label, icon: Icon }) => (
        <ToggleButton key={theme} id={theme} aria-label={label} onPress={() => choose.mutate(theme)}>
          <Icon />
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  )
}
