import { compileModel } from '../../../../src/shared/language/compile'
import { holds } from '../../../../src/shared/model/evaluate'
import { State } from '../../../../src/shared/model/state'
import { numbered, type Random, seeded, times } from '../../../support/generators/random'
import { binders, type Scope, stroll } from './random-model'

interface Table {
  name: string
  shape: 'relation' | 'setMap' | 'function'
  columns: string[]
  isStatic: boolean
}

/** `In` lies within `A`, `B` may share a member with it, and `N` holds numbers. */
const SETS = ['A', 'A', 'B', 'In']
const ORDERS = ['<', '<=', '>', '>=']

/**
 * Writes what no sensible policy looks like: tables of any shape, repeated variables, several `new`
 * parameters, calls within calls, and any formula in any place.
 */
class OddWriter {
  private readonly members: Record<string, string[]>
  private readonly tables: Table[]
  private readonly callable: { name: string; old: Scope; fresh: Scope }[] = []
  private readonly creates: boolean
  private readonly sets: string[]
  private readonly staticSets: string[]
  /** Whether a term from `A` may stand where one from `B` belongs, and the other way round. */
  private readonly mixes: boolean
  private readonly hasChains: boolean
  private hasDefinition = false
  private variables = 0

  constructor(private readonly random: Random) {
    const { below, pick } = random
    const A = numbered('a', 1 + below(4))
    const [low, hasNumbers] = [pick([0, 0, 0, 1, 4]), below(3) === 0]
    this.members = {
      A,
      In: A.slice(0, 1 + below(A.length)),
      B: ['b0', ...pick([[], ['b1'], ['b1'], ['a0'], [A.at(-1)]])],
      N: times(2 + below(3), (at) => String(low + at)),
    }
    this.sets = hasNumbers ? [...SETS, 'N'] : SETS
    this.staticSets = pick([[], [], [], ['B'], ['B'], ['A'], ['In'], ['A', 'B']])
    this.mixes = this.members.B.some((name) => A.includes(name)) && below(2) === 0
    this.hasChains = below(3) === 0
    this.tables = times(2 + below(3) - Number(this.hasChains), (at) => ({
      name: `t${at}`,
      shape: pick(['relation', 'setMap', 'function']),
      columns: times(pick([1, 1, 1, 2, 2, 2, 3]), () => pick(this.sets)),
      isStatic: at > 0 && below(4) === 0,
    }))
    if (hasNumbers)
      this.tables.push({ name: 'n', shape: 'function', columns: pick([['N'], ['A', 'N']]), isStatic: false })
    // Twice, so that it is picked more often.
    if (this.hasChains)
      this.tables.push(...Array(2).fill({ name: 'link', shape: 'relation', columns: ['A', 'A'], isStatic: false }))
    this.creates = below(3) === 0
  }

  text() {
    const { members, random } = this
    const tables = [...new Set(this.tables)]
    const pairs = times(random.below(3), () => `(${this.constant('A')}, ${this.constant('A')})`)
    return [
      ...['A', 'In', 'B'].map(
        (set) =>
          `${this.staticSets.includes(set) ? 'static ' : ''}set ${set} ${set === 'In' ? 'within A' : ''} = { ${members[set].join(', ')} }`,
      ),
      `set N = ${members.N[0]}..${members.N.at(-1)}`,
      `static relation above(A, A) = { ${pairs.join(', ')} }`,
      ...tables.map((table) => this.declaration(table)),
      ...(random.below(4) === 0 ? [this.definition()] : []),
      ...times(2 + random.below(3), (at) => this.command(`c${at}`)),
      ...times(random.pick([0, 0, 0, 1, 2]), (at) => `constraint k${at} { ${this.quantified([], 2)} }`),
      `state {\n${tables.flatMap((table) => this.start(table)).join('\n')}\n}`,
    ].join('\n')
  }

  leak() {
    const scope = this.fresh(this.random.below(4))
    const body = times(1 + this.random.below(3), () => this.formula(scope, this.random.below(3))).join(' and ')
    return scope.length > 0 ? `exists ${binders(scope)} | ${body}` : body
  }

  private definition() {
    const text = `define good(p: A, q: A) = ${this.formula(
      [
        ['p', 'A'],
        ['q', 'A'],
      ],
      1,
    )}`
    this.hasDefinition = true
    return text
  }

  private declaration({ name, shape, columns }: Table) {
    if (shape === 'relation') return `relation ${name}(${columns.join(', ')})`
    return `map ${name}(${columns.slice(0, -1).join(', ')}) -> ${shape === 'setMap' ? 'set' : ''} ${columns.at(-1)}`
  }

  /** A row is often given for every member of the first column, which keeps those members alike. */
  private start({ name, shape, columns }: Table) {
    const rows = times(this.random.below(3), () => columns.map((set) => this.constant(set))).flatMap((row) =>
      this.random.below(2) === 0 ? this.members[columns[0]].map((first) => row.with(0, first)) : [row],
    )
    const place = (row: string[]) => `${name}(${row.slice(0, -1).join(', ')})`
    if (shape === 'relation') return rows.map((row) => `${name} = { (${row.join(', ')}) }`)
    if (shape === 'setMap') return rows.map((row) => `${place(row)} = { ${row.at(-1)} }`)
    return [...new Map(rows.map((row) => [place(row), `${place(row)} = ${row.at(-1)}`])).values()]
  }

  private constant(set: string) {
    return this.random.pick(this.members[set])
  }

  private fresh(count: number): Scope {
    return times(count, () => [`x${this.variables++}`, this.random.pick(this.sets)])
  }

  private term(set: string, scope: Scope, depth = 2): string {
    const { below, pick } = this.random
    const fits = (other: string) =>
      other === 'N' || set === 'N' ? other === set : this.mixes || (other === 'B') === (set === 'B')
    const readers = this.tables.filter(({ shape, columns }) => shape === 'function' && fits(columns.at(-1)))
    if (set === 'N' && depth > 0 && readers.length > 0 && below(3) === 0) {
      const [term, other] = [
        this.reading(pick(readers), scope, depth),
        pick(['1', '1', '2', this.term('N', scope, depth - 1)]),
      ]
      return pick([`${term} + ${other}`, `${term} + ${other}`, `${term} - (${other})`, `${other} - ${term}`])
    }
    if (depth > 0 && readers.length > 0 && below(set === 'N' ? 2 : 5) === 0)
      return this.reading(pick(readers), scope, depth)
    const variables = scope.filter(([, of]) => fits(of))
    return variables.length === 0 || below(10) === 0 ? this.constant(set) : pick(variables)[0]
  }

  private reading({ name, columns }: Table, scope: Scope, depth = 1) {
    return `${name}(${columns.slice(0, -1).map((column) => this.term(column, scope, depth - 1))})`
  }

  /** `words` stand between a member and what holds it, or between a function and its value. */
  private fact({ name, shape, columns }: Table, scope: Scope, words: [member: string, value: string], blanks = false) {
    const row = columns.map((set) => (blanks && this.random.below(2) === 0 ? '_' : this.term(set, scope)))
    const place = `${name}(${row.slice(0, -1).join(', ')})`
    if (shape === 'function') return `${place} ${words[1]} ${row.at(-1)}`
    return shape === 'relation' ? `(${row.join(', ')}) ${words[0]} ${name}` : `${row.at(-1)} ${words[0]} ${place}`
  }

  /** Binders as text, and the scope inside them. */
  private bind(scope: Scope): [string, Scope] {
    const { below, pick } = this.random
    const bound = this.fresh(pick([1, 1, 2]))
    const map = pick(this.tables.filter(({ shape }) => shape === 'setMap'))
    let text = binders(bound)
    if (map && below(3) === 0) {
      const earlier = bound.slice(0, -1)
      bound.at(-1)[1] = map.columns.at(-1)
      text = [
        ...earlier.map((each) => binders([each])),
        `${bound.at(-1)[0]}: ${this.reading(map, [...earlier, ...scope], 2)}`,
      ].join(', ')
    } else if (bound[0][1] === bound[1]?.[1]) text = `${bound[0][0]}, ${binders(bound.slice(1))}`
    return [text, [...bound, ...bound, ...scope]]
  }

  private quantified(scope: Scope, depth: number) {
    const [text, within] = this.bind(scope)
    return `(${this.random.pick(['exists', 'forall'])} ${text} | ${this.formula(within, depth - 1)})`
  }

  private counted(scope: Scope) {
    const { pick } = this.random
    const count = () => {
      const [text, within] = this.bind(scope)
      return `count(${text} | ${this.formula(within, 0)})`
    }
    const others = [() => pick([0, 1, 1, 2, 2, 3, 6, 7]), () => pick([1, 2]), count, () => this.term('N', scope)]
    return `${count()} ${pick([...ORDERS, '>=', '=', '!='])} ${pick(others)()}`
  }

  private inclusion(scope: Scope) {
    const { below, pick } = this.random
    const table = pick(this.tables.filter(({ shape }) => shape !== 'function')) ?? {
      name: 'above',
      shape: 'relation',
      columns: ['A', 'A'],
    }
    const columns = table.shape === 'setMap' ? table.columns.slice(-1) : table.columns
    const whole = () => (table.shape === 'setMap' ? this.reading(table, scope, 2) : table.name)
    const listed = () => `{ ${times(below(3), () => `(${columns.map((set) => this.term(set, scope))})`)} }`
    const other = pick([listed, table.shape === 'setMap' ? pick([whole, whole, () => columns[0]]) : listed])
    const sides = below(8) === 0 ? ['In', 'A'] : [whole(), other()]
    return this.random.shuffled(sides).join(pick([' subset ', ' = ', ' != ']))
  }

  private chain(scope: Scope, relation: string) {
    const { pick } = this.random
    const end = () => (this.random.below(12) === 0 ? '_' : this.term('A', scope))
    return `(${end()}, ${end()}) ${pick(['in', 'in', 'not in'])} ${relation}${pick(['*', '+'])}`
  }

  private formula(scope: Scope, depth: number): string {
    const { below, pick } = this.random
    const inner = () => this.formula(scope, depth - 1)
    const literal = () => this.fact(pick(this.tables), scope, below(3) === 0 ? ['not in', '!='] : ['in', '='])
    const atoms = [
      ...times(6, () => literal),
      () => `${this.term('A', scope)} ${pick(['=', '!=', '!='])} ${this.term('A', scope)}`,
      () => `${this.term('A', scope)} ${pick(['in', 'not in'])} ${pick(['A', 'In', 'In'])}`,
      () => this.chain(scope, 'above'),
      () => this.fact(pick(this.tables), scope, [pick(['in', 'not in']), '='], true),
      () => this.inclusion(scope),
      ...times(this.hasChains ? 5 : 0, () => () => this.chain(scope, 'link')),
      ...times(
        this.sets.includes('N') ? 3 : 0,
        () => () => `${this.term('N', scope)} ${pick(ORDERS)} ${this.term('N', scope)}`,
      ),
      ...times(
        this.hasDefinition ? 2 : 0,
        () => () => `good(${this.term('A', scope)}, ${pick(['_', this.term('A', scope)])})`,
      ),
    ]
    const compounds = [
      () => `(not ${inner()})`,
      () => `${pick(['', 'not '])}initially(${inner()})`,
      ...times(2, () => () => `(${inner()} ${pick(['and', 'or', 'implies', 'iff'])} ${inner()})`),
      ...times(2, () => () => this.quantified(scope, depth)),
      () => this.counted(scope),
    ]
    return pick(depth > 0 && below(4) > 0 ? compounds : atoms)()
  }

  private effect(scope: Scope, depth: number): string {
    const { below, pick } = this.random
    if (depth > 0 && below(5) === 0) {
      const [text, within] = this.bind(scope)
      const effects = times(1 + below(2), () => this.effect(within, depth - 1))
      return `for ${text} where ${pick(['true', this.formula(within, below(2))])} { ${effects.join('; ')} }`
    }
    if (depth > 0 && below(8) === 0) {
      const branch = () => `{ ${this.effect(scope, depth - 1)} }`
      return `if ${this.formula(scope, below(2))} ${branch()}${below(2) === 0 ? ` else ${branch()}` : ''}`
    }
    if (below(this.staticSets.length > 0 ? 4 : 8) === 0) {
      const member = this.term('A', scope)
      return pick([
        `add ${member} to ${pick(['In', 'In', 'A'])}`,
        `remove ${member} from ${pick(['In', 'In', 'A'])}`,
        `destroy ${this.term(pick(SETS), scope)}`,
      ])
    }
    const table = pick(this.tables.filter(({ isStatic }) => !isStatic))
    if (table.shape === 'function') {
      const keys = table.columns.slice(0, -1).map((set) => (below(4) === 0 ? '_' : this.term(set, scope)))
      return below(5) === 0 ? `unset ${table.name}(${keys})` : this.fact(table, scope, ['', ':='])
    }
    return below(3) > 0
      ? `add ${this.fact(table, scope, ['to', ''])}`
      : `remove ${this.fact(table, scope, ['from', ''], below(4) === 0)}`
  }

  private command(name: string) {
    const { below, pick } = this.random
    const old = this.fresh(below(4))
    const callees = times(this.callable.length > 0 ? pick([0, 0, 1, 1, 2]) : 0, () => pick(this.callable))
    const handed = callees.map((callee) => callee.fresh.map(([, set]): Scope[0] => [`x${this.variables++}`, set]))
    const fresh = [
      ...this.fresh(this.creates ? pick([0, 0, 1, 2]) : 0).filter(([, set]) => set !== 'N'),
      ...handed.flat(),
    ]
    const scope = [...old, ...fresh]
    const stages = times(1 + below(2), () => `post ${this.effect(scope, 2)}`)
    callees.forEach((callee, at) => {
      const args = [...callee.old.map(([, set]) => this.term(set, scope)), ...handed[at].map(([given]) => given)]
      stages.splice(below(stages.length + 1), 0, `do ${callee.name}(${args.join(', ')})`)
    })
    const pre = times(below(3), () => `pre ${this.formula(pick([old, old, scope]), below(3))}`)
    this.callable.push({ name, old, fresh })
    const header = [...old.map((each) => binders([each])), ...fresh.map((each) => `new ${binders([each])}`)]
    return `${below(8) === 0 ? 'internal ' : ''}command ${name}(${header.join(', ')}) {\n  ${[...pre, ...stages].join('\n  ')}\n}`
  }
}

/** An odd model in which something can happen, with the leak that a short walk comes to last, or never. */
export function oddModel(seed: number) {
  const random = seeded(seed)
  for (;;) {
    const writer = new OddWriter(random)
    const leaks = times(8, (at) => `leak l${at} { ${writer.leak()} }`)
    const rules = writer.text()
    const { model } = compileModel([{ name: 'odd.acm', text: [rules, ...leaks].join('\n') }])
    const states = model ? stroll(model, random) : []
    if (states.length < 3) continue
    const open = model.leaks.filter(({ formula }) => !holds(formula, State.start(model)))
    const firstSeen = open.map(({ formula }) => states.findIndex((state) => holds(formula, state)))
    const leak = open[firstSeen.indexOf(random.below(3) === 0 ? -1 : Math.max(...firstSeen))]
    if (leak) return { text: `${rules}\n${leaks[model.leaks.indexOf(leak)]}`, model, leak }
  }
}
