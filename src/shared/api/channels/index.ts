import type { z } from 'zod'
import { FAMILIES } from '../../families'
import type { FamilyChannels } from '../../families/family'
import { auditChannels } from './audits'
import { compareChannels } from './compare'
import { editingChannels } from './editing'
import { fileChannels } from './files'
import { fixChannels } from './fixes'
import { gapChannels } from './gaps'
import { historyChannels } from './history'
import { jobChannels } from './jobs'
import { channelKit } from './kit'
import { preferenceChannels } from './preferences'
import { projectChannels } from './projects'
import { questionChannels } from './questions'
import { reachChannels } from './reach'
import { repairChannels } from './repair'
import { revisionChannels } from './revisions'
import { routeChannels } from './route-graph'
import { runChannels } from './runs'
import { sampleChannels } from './samples'
import { steppingChannels } from './stepping'
import { tableChannels } from './tables'
import { tailoringChannels } from './tailoring'
import { templateChannels } from './templates'
import { whoChannels } from './who'

export const familyChannels: FamilyChannels = Object.assign({}, ...FAMILIES.map((each) => each.channels?.(channelKit)))

/** All that the renderer can ask of the main process. */
export const channels = {
  ...preferenceChannels,
  ...projectChannels,
  ...auditChannels,
  ...fixChannels,
  ...gapChannels,
  ...whoChannels,
  ...compareChannels,
  ...repairChannels,
  ...revisionChannels,
  ...routeChannels,
  ...runChannels,
  ...questionChannels,
  ...historyChannels,
  ...sampleChannels,
  ...jobChannels,
  ...reachChannels,
  ...fileChannels,
  ...editingChannels,
  ...steppingChannels,
  ...tableChannels,
  ...tailoringChannels,
  ...templateChannels,
  ...familyChannels,
}

export type ChannelName = keyof typeof channels
export type ChannelInput<Name extends ChannelName> = z.output<(typeof channels)[Name]['input']>
export type ChannelOutput<Name extends ChannelName> = Exclude<(typeof channels)[Name]['output'], undefined>

const ALIASES = new Map(FAMILIES.flatMap(({ channelAliases = {} }) => Object.entries(channelAliases)))

/** The channel that a caller means by this name. */
export function findChannel(name: unknown): ChannelName | undefined {
  if (typeof name !== 'string') return undefined
  return Object.hasOwn(channels, name) ? (name as ChannelName) : (ALIASES.get(name) as ChannelName | undefined)
}
