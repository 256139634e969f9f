import { seeded, times } from '../../../support/generators/random'
import { modelOf } from '../../../support/models'

export const ACTORS = ['a', 'b', 'c', 'd']
const KEYS = ['k', 'l']

/** A model in which an attacker only gains: actors, keys that all of them share, and locks that stay shut. */
export function growingModel(seed: number) {
  const { below, pick } = seeded(seed)
  const pairs = (count: number, first: string[], second: string[]) =>
    times(count, () => `(${pick(first)}, ${pick(second)})`).join(', ')
  const takes = () =>
    pick(['', '', '', 'takes victim', 'takes exploit', `takes exploit if x = ${pick(ACTORS)} takes victim`])
  const may = (actor: string) => `may(${actor}, ${pick(KEYS)})`
  const condition = () =>
    pick([
      () => may('x'),
      () => may('x'),
      () => 'x in Acting',
      () => 'x in Trusted',
      () => `${may('x')} and ${may('x')}`,
      () => `x in Acting and someone(${pick(KEYS)})`,
      () => `x in Acting and ${pick(ACTORS)} in Acting`,
      () => `x in Acting and ${pick(KEYS)} in Shared`,
      () => `x in Acting and ${pick(KEYS)} not in Shut`,
      () => `x in Acting and ${pick(KEYS)} in Shut`,
      () => 'x in Acting and forall q: Key | (y, q) in holds implies may(x, q)',
      () => `${may('x')} or x in Trusted`,
    ])()
  const effect = () =>
    pick([
      'add y to Acting',
      'add y to Acting',
      'add y to Trusted',
      `add ${pick(KEYS)} to Shared`,
      `add y to Acting post add ${pick(KEYS)} to ${pick(['Shared', 'Shut'])}`,
      'for z: Actor where (y, z) in near { add z to Acting }',
      `if y in Trusted { add ${pick(KEYS)} to Shared } else { add y to Trusted }`,
    ])
  const commands = times(4 + below(3), (at) => {
    const edge = pick(['near', 'far'])
    return `command c${at}(x, y: Actor) { ${takes()} pre (x, y) in ${edge} pre ${condition()} post ${effect()} }`
  })
  const text = `static set Actor = { ${ACTORS} }
static set Key = { ${KEYS} }
static relation near(Actor, Actor) = { ${pairs(4, ACTORS, ACTORS)} }
static relation far(Actor, Actor) = { ${pairs(4, ACTORS, ACTORS)} }
static relation holds(Actor, Key) = { ${pairs(4, ACTORS, KEYS)} }
dynamic set Acting within Actor
dynamic set Trusted within Acting
dynamic set Shared within Key
dynamic set Shut within Key
define may(x: Actor, q: Key) = x in Acting and ((x, q) in holds or q in Shared)
define someone(q: Key) = exists x: Actor | may(x, q)
${commands.join('\n')}
leak reached { exists y: Actor | ${pick(['y in Acting', 'y in Trusted', `${may('y')} and ${may('y')}`, 'y in Acting and d in Acting'])} }`
  return { text, model: modelOf(text) }
}
