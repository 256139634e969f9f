import { z } from 'zod'
import { takes } from '../channel'
import { id, switches } from '../schemas'

/** What a family declares its channels with. */
export const channelKit = { z, takes, switches, ofRevision: z.object({ revisionId: id }) }

export type ChannelKit = typeof channelKit
