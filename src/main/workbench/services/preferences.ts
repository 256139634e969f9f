import type { Preferences } from '../../../shared/api/channels/preferences'
import type { Store } from '../../store/store'
import type { Service } from './service'

const KEY = 'preferences'
const DEFAULTS: Preferences = { theme: 'system' }

function read(store: Store): Preferences {
  return { ...DEFAULTS, ...store.settings.get<Preferences>(KEY) }
}

export const preferenceService: Service<'preferences'> = {
  'preferences.get': (_input, { store }) => read(store),
  'preferences.set': (changes, { store, emit }) => {
    store.transaction(() => store.settings.set(KEY, { ...read(store), ...changes }))
    emit({ type: 'changed' })
    return read(store)
  },
}
