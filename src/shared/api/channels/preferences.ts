import { z } from 'zod'
import { takes } from '../channel'
import { nothing } from '../schemas'

const preferences = z.object({ theme: z.enum(['system', 'light', 'dark']) })
export type Preferences = z.infer<typeof preferences>

export const preferenceChannels = {
  'preferences.get': takes(nothing).gives<Preferences>(),
  'preferences.set': takes(preferences.partial()).gives<Preferences>(),
}
