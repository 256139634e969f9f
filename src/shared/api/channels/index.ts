import type { z } from 'zod'
import { compareChannels } from './compare'
import { editingChannels } from './editing'
import { historyChannels } from './history'
import { jobChannels } from './jobs'
import { preferenceChannels } from './preferences'
import { projectChannels } from './projects'
import { questionChannels } from './questions'
import { repairChannels } from './repair'
import { revisionChannels } from './revisions'
import { runChannels } from './runs'
import { sampleChannels } from './samples'
import { selinuxChannels } from './selinux'
import { steppingChannels } from './stepping'
import { tableChannels } from './tables'
import { tailoringChannels } from './tailoring'
import { templateChannels } from './templates'

/** All that the renderer can ask of the main process. */
export const channels = {
  ...preferenceChannels,
  ...projectChannels,
  ...compareChannels,
  ...repairChannels,
  ...revisionChannels,
  ...runChannels,
  ...questionChannels,
  ...historyChannels,
  ...sampleChannels,
  ...jobChannels,
  ...selinuxChannels,
  ...editingChannels,
  ...steppingChannels,
  ...tableChannels,
  ...tailoringChannels,
  ...templateChannels,
}

export type ChannelName = keyof typeof channels
export type ChannelInput<Name extends ChannelName> = z.output<(typeof channels)[Name]['input']>
export type ChannelOutput<Name extends ChannelName> = Exclude<(typeof channels)[Name]['output'], undefined>
