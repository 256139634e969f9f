// Administrative role-based access control: users hold roles, and rules say who may give or take which.

import type { Family } from '../family'
import { arbacChannels } from './channels'

declare module '../family' {
  interface Kinds {
    arbac: true
  }
  interface FamilyChannels extends ReturnType<typeof arbacChannels> {}
}

export const arbac: Family = {
  kind: 'arbac',
  words: {
    name: 'ARBAC',
    title: 'ARBAC policy',
    one: 'an ARBAC policy',
    many: 'ARBAC policies',
    properties: 'Properties',
    reached: 'role',
  },
  takes: ['leak', 'from', 'only', 'reach', 'trust', 'exclude', 'cutRules', 'addRules', 'assume'],
  examples: {
    check: ['hospital.arbac --json > result.json', "hospital.arbac --from ann --reach 'Doctor&Auditor'"],
    who: ['hospital.arbac --reach Doctor --csv doctors.csv', 'hospital.arbac --matrix'],
    audit: ['hospital.arbac --fail-on medium'],
    repair: ['new.arbac --since old.arbac --report fix.html'],
    export: ['hospital.arbac --format acm --out models'],
  },
  source: 'convertible',
  takesTables: true,
  fileNames: { surely: /\.arbac$/i },
  hasStartState: true,
  channels: arbacChannels,
  actors: { noun: 'user', verb: 'get', isCauseLast: true },
}
