import { familyChannels } from '../../../shared/api/channels'
import type { FamilyChannels } from '../../../shared/families/family'
import type { Context, Handler } from './service'

function forwarding(channel: keyof FamilyChannels) {
  return (input: { revisionId: number }, { policies }: Context): Promise<unknown> =>
    policies.query(input.revisionId, 'familyQuery', { channel, input })
}

/** A family's own channels are all answered by the revision's opened policy. */
export const familyService = Object.fromEntries(
  Object.keys(familyChannels).map((channel) => [channel, forwarding(channel as keyof FamilyChannels)]),
) as unknown as { [Name in keyof FamilyChannels]: Handler<Name> }
