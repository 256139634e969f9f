// Models that are written in Leakpath's own language. They name their own leaks.

import type { Family } from '../family'

declare module '../family' {
  interface Kinds {
    acm: true
  }
}

export const acm: Family = {
  kind: 'acm',
  words: {
    name: 'Model',
    title: 'Model',
    one: 'an .acm model',
    many: '.acm models',
    properties: 'Components',
    reached: 'leak',
  },
  takes: ['leak', 'from', 'only', 'trust', 'exclude', 'cutRules', 'addRules', 'assume'],
  examples: {
    check: ['model.acm --leak readLeaks --shortest', 'model.acm users.csv'],
    who: ['model.acm users.csv --leak readLeaks --trust root'],
    diff: ['old.acm new.acm'],
    repair: ['model.acm --leak readLeaks'],
    export: ['model.acm --format pddl --leak readLeaks --out planning'],
  },
  source: 'language',
  takesTables: true,
  fileNames: { surely: /\.acm$/i },
  hasStartState: true,
  actors: { noun: 'actor', verb: 'reach the leak' },
}
