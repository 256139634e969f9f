import { compileModel } from '../../../../src/shared/language/compile'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import type { Model } from '../../../../src/shared/model/model'
import { State } from '../../../../src/shared/model/state'
import { type Random, seeded, times } from '../../../support/generators/random'

export type Scope = [name: string, set: string][]

/** The dynamic components to choose from: `member` is how one fact of each is written. */
const TABLES = {
  ua: { declaration: 'relation ua(U, L)', sets: ['U', 'L'], member: ([u, l]) => [`(${u}, ${l})`, 'ua'] },
  acm: { declaration: 'map acm(U, O) -> set L', sets: ['U', 'O', 'L'], member: ([u, o, l]) => [l, `acm(${u}, ${o})`] },
  tags: { declaration: 'map tags(O) -> set L', sets: ['O', 'L'], member: ([o, l]) => [l, `tags(${o})`] },
  link: { declaration: 'relation link(U, U)', sets: ['U', 'U'], member: ([a, b]) => [`(${a}, ${b})`, 'link'] },
  Inner: { declaration: 'set Inner within U', sets: ['U'], member: ([u]) => [u, 'Inner'] },
  level: { declaration: 'map level(U) -> L', sets: ['U', 'L'], place: ([u]) => `level(${u})` },
  owner: { declaration: 'map owner(O) -> U', sets: ['O', 'U'], place: ([o]) => `owner(${o})` },
  con: { declaration: 'map con(U) -> (a: L, b: L)', sets: ['U', 'L'], place: ([u], field) => `con(${u}).${field}` },
}

/**
 * Writes a small model. A `tight` one is about one entity's labels, with much negation and removal, and
 * asks for several facts at once: those are often safe only because facts shut each other out.
 */
class Writer {
  private readonly tight: boolean
  private readonly tables: string[]
  private readonly members: Record<string, string[]>
  private readonly creates: boolean
  private readonly callable: { name: string; parameters: Scope; fresh?: string }[] = []
  private hasDefinition = false
  private variables = 0

  constructor(
    private readonly random: Random,
    /** Each label is given on condition of earlier ones, for long witnesses. */
    private readonly layered: boolean,
  ) {
    const { below, shuffled, pick } = random
    this.tight = layered || this.chance(0.3)
    const main = pick(['ua', 'ua', 'acm', 'tags'])
    const others = shuffled(Object.keys(TABLES).filter((name) => name !== main))
    this.tables = this.tight
      ? [main, ...others.slice(0, below(3) >> 1)]
      : shuffled([main, ...others]).slice(0, 1 + below(3))
    const isWide = layered || this.tables.includes('acm') || this.tables.length > 2
    const users = ['u0', 'u1', 'u2', 'u3'].slice(0, isWide ? 1 + below(2) : 1 + below(3) + (below(6) === 0 ? 1 : 0))
    const objects = [...['o0', 'o1'].slice(0, 1 + below(2)), ...(this.chance(0.1) ? ['u0'] : [])]
    this.members = {
      U: users,
      O: objects,
      L: ['a', 'b', 'c', 'd', 'e'].slice(0, layered ? 3 + below(3) : 2 + below(2)),
    }
    this.creates = this.chance(0.2)
  }

  /** The model without a leak. */
  text() {
    const { members, random } = this
    const lines = [
      ...Object.entries(members).map(([set, names]) => `set ${set} = { ${names.join(', ')} }`),
      ...(this.chance(0.15) ? [`static set Reserved = { ${this.constant(random.pick(['U', 'O']))} }`] : []),
      `static relation next(L, L) = { ${times(1 + random.below(3), () => `(${this.constant('L')}, ${this.constant('L')})`).join(', ')} }`,
      `static relation knows(U, O) = { ${times(random.below(3), () => `(${this.constant('U')}, ${this.constant('O')})`).join(', ')} }`,
      ...this.tables.map((name) => TABLES[name].declaration),
    ]
    if (!this.tight && this.chance(0.3)) {
      lines.push(`define good(p: U) = ${this.formula([['p', 'U']], 1)}`)
      this.hasDefinition = true
    }
    for (let count = this.layered ? random.below(2) : 2 + random.below(4); count > 0; count--)
      lines.push(this.command(`c${count}`))
    if (this.layered) lines.push(...this.layers())
    if (this.chance(0.2)) {
      const scope = this.entities()
      lines.push(`constraint k { forall ${binders(scope)} | not (${this.clause(scope)} and ${this.clause(scope)}) }`)
    }
    return [...lines, `state {\n${this.start().join('\n')}\n}`].join('\n')
  }

  /** The variables of a leak, clauses to choose from, and how many to take. */
  question() {
    const { below, pick } = this.random
    const scope = [...this.entities(), ...(this.chance(0.2) ? [['y', 'U'] as Scope[0]] : [])]
    const { L } = this.members
    const top = () =>
      [L.at(-1), ...this.random.shuffled(L.slice(0, -1))].map((label, at) =>
        this.labelled(scope, label).join(at > 0 && this.chance(0.2) ? ' not in ' : ' in '),
      )
    const clauses = this.layered ? top() : [...new Set(times(6, () => this.clause(scope, 0.25)))]
    const extra = this.chance(0.15) ? [`${pick(['not ', ''])}initially(${this.formula(scope, 0)})`] : []
    return { head: `exists ${binders(scope)} |`, clauses, extra, count: (this.tight ? 2 : 1) + below(2) }
  }

  /** The fact of the main table with this label, mostly about the first entities in scope. */
  private labelled(scope: Scope, label: string): string[] {
    const { sets, member } = TABLES[this.tables[0]]
    return member(sets.map((set) => (set === 'L' ? label : this.term(set, scope, 0))))
  }

  private layers() {
    const { pick } = this.random
    const { L } = this.members
    const maybe = (share: number, line: () => string) => (this.chance(share) ? [line()] : [])
    return [...L.entries(), ...(this.chance(0.5) ? [pick([...L.entries()])] : [])].flatMap(([rank, label], at) => {
      const scope: Scope = [...this.entities(), ...(this.chance(0.15) ? [['v', 'U'] as Scope[0]] : [])]
      const isNew = this.creates && rank === 0
      const written: Scope = isNew ? [['n', pick(scope)[1]], ...scope] : scope
      const rival = () => pick(L.filter((other) => other !== label))
      const giving = [
        ...maybe(
          rank > 0 ? 0.65 : 0,
          () => `pre ${this.labelled(scope, L[rank - 1 - (rank > 1 && this.chance(0.3) ? 1 : 0)]).join(' in ')}`,
        ),
        ...maybe(0.6, () => `pre ${this.labelled(scope, rival()).join(' not in ')}`),
        ...maybe(0.12, () => `pre ${this.formula(scope, 1)}`),
        `post add ${this.labelled(written, label).join(' to ')}`,
        ...maybe(0.3, () => `post remove ${this.labelled(scope, rival()).join(' from ')}`),
        ...maybe(0.1, () => `post ${this.effect(written)}`),
      ]
      const fresh = isNew ? `, new ${binders(written.slice(0, 1))}` : ''
      return [
        `command give${at}(${binders(scope)}${fresh}) { ${giving.join(' ')} }`,
        ...maybe(
          0.35,
          () => `command take${at}(${binders(scope)}) { post remove ${this.labelled(scope, label).join(' from ')} }`,
        ),
      ]
    })
  }

  private chance(share: number) {
    return this.random.below(1000) < share * 1000
  }

  private constant(set: string) {
    return this.random.pick(this.members[set])
  }

  private entities(): Scope {
    const sets = new Set(this.tables.flatMap((name) => TABLES[name].sets))
    return [...sets].filter((set) => set !== 'L').map((set) => [set.toLowerCase(), set])
  }

  /** Most entities start alike, so that symmetry has something to find. */
  private start() {
    const facts = new Map<string, string>()
    const note = (name: string, row: string[], field: string) => {
      const { member, place } = TABLES[name]
      if (member) facts.set(`${name} ${row}`, `${member(row)[1]} = { ${member(row)[0]} }`)
      else facts.set(place(row, field), `${place(row, field)} = ${row.at(-1)}`)
    }
    for (const name of this.tables) {
      const { sets, member } = TABLES[name]
      for (
        let count = member ? this.random.below(this.layered ? 2 : 3) : 1 + this.random.below(4);
        count > 0;
        count--
      ) {
        const [row, field] = [sets.map((set) => this.constant(set)), this.random.pick(['a', 'b'])]
        for (const first of this.chance(member ? 0.3 : 0.7) ? this.members[sets[0]] : [row[0]])
          note(name, row.with(0, first), field)
      }
    }
    return [...facts.values()]
  }

  private term(set: string, scope: Scope, depth = 1): string {
    const readers = this.tables.filter((name) => TABLES[name].place && TABLES[name].sets[1] === set)
    if (depth > 0 && readers.length > 0 && this.chance(0.25)) {
      const { sets, place } = TABLES[this.random.pick(readers)]
      return place([this.term(sets[0], scope, depth - 0.5)], this.random.pick(['a', 'b']))
    }
    const variables = scope.filter(([, of]) => of === set).map(([name]) => name)
    if (variables.length === 0 || this.chance(set === 'L' ? 0.4 : 0.06)) return this.constant(set)
    return this.tight && this.chance(0.6) ? variables[0] : this.random.pick(variables)
  }

  private fact(scope: Scope) {
    const name = this.tight && this.chance(0.7) ? this.tables[0] : this.random.pick(this.tables)
    const { sets, member, place } = TABLES[name]
    const row = sets.map((set) => this.term(set, scope))
    return { name, row, member: member?.(row), place: place?.(row, this.random.pick(['a', 'b'])) }
  }

  private literal(scope: Scope, negation: number) {
    const { row, member, place } = this.fact(scope)
    const negated = this.chance(negation)
    return member ? member.join(negated ? ' not in ' : ' in ') : `${place} ${negated ? '!=' : '='} ${row.at(-1)}`
  }

  private clause(scope: Scope, negation = 0.5) {
    return this.chance(this.tight ? 0.9 : 0.4) ? this.literal(scope, negation) : `(${this.formula(scope, 2)})`
  }

  private formula(scope: Scope, depth: number): string {
    const { pick } = this.random
    const inner = (within = scope) => `(${this.formula(within, depth - 1)})`
    const term = (set: string) => this.term(set, scope)
    const atoms = [
      () => this.literal(scope, 0.3),
      () => this.literal(scope, 0.3),
      () => `${term('U')} ${pick(['=', '!=', '!='])} ${term('U')}`,
      () => `(${term('L')}, ${term('L')}) ${pick(['in', 'in', 'not in'])} next${pick(['', '*'])}`,
      () =>
        pick([
          `(${term('U')}, ${term('O')}) in knows`,
          `${term('U')} ${pick(['in', 'not in'])} U`,
          `${term('L')} != ${term('L')}`,
        ]),
      () =>
        this.tables.includes('link')
          ? `(${term('U')}, ${term('U')}) ${pick(['in', 'in', 'not in'])} link${pick(['*', '+'])}`
          : this.counted(scope),
      () => (this.hasDefinition ? `good(${term('U')})` : this.literal(scope, 0.3)),
      () =>
        this.tables.includes('con')
          ? `con(${term('U')}) ${pick(['=', '!='])} con(${term('U')})`
          : this.literal(scope, 0.3),
    ]
    const quantified = () => {
      const variable: Scope[0] = [`q${this.variables++}`, pick(['U', 'U', 'O', 'L'])]
      const within = [variable, ...scope]
      const guard =
        variable[1] === 'L' && this.chance(0.6)
          ? `(${term('L')}, ${variable[0]}) in next ${pick(['implies', 'and'])} `
          : ''
      return `${pick(['exists', 'forall'])} ${binders([variable])} | ${guard}${inner(within)}`
    }
    const compounds = [
      () => `not ${inner()}`,
      () => `${inner()} ${pick(['and', 'or', 'or', 'implies'])} ${inner()}`,
      quantified,
    ]
    return pick(depth > 0 && this.chance(0.55) ? compounds : atoms)()
  }

  private counted(scope: Scope) {
    const { pick } = this.random
    const count = () => {
      const variable: Scope[0] = [`q${this.variables++}`, pick(['U', 'L'])]
      return `count(${binders([variable])} | ${this.literal([variable, ...scope.filter(([, set]) => set !== variable[1])], 0.2)})`
    }
    return `${count()} ${pick(['>=', '>=', '<', '=', '>'])} ${this.chance(0.2) ? count() : pick([1, 2, 2, 3])}`
  }

  private effect(scope: Scope, depth = 1): string {
    const { pick } = this.random
    if (depth > 0 && this.chance(this.tight ? 0.06 : 0.2)) {
      const variable: Scope[0] = [`f${this.variables++}`, pick(['U', 'O', 'L'])]
      const within = [variable, ...scope]
      return `for ${binders([variable])} where ${pick(['true', this.formula(within, 1), this.literal(within, 0.2)])} { ${this.effect(within, depth - 0.5)} }`
    }
    if (depth > 0 && this.chance(0.05))
      return `if ${this.literal(scope, 0.3)} { ${this.effect(scope, 0)} } else { ${this.effect(scope, 0)} }`
    if (this.chance(this.tight ? 0.02 : 0.07))
      return pick([`destroy ${this.term(pick(['U', 'O']), scope)}`, `remove ${this.term('U', scope)} from U`])
    const { name, row, member, place } = this.fact(scope)
    if (member) return this.chance(0.62) ? `add ${member.join(' to ')}` : `remove ${member.join(' from ')}`
    if (this.chance(0.12)) return `unset ${place}`
    return name === 'con' && this.chance(0.4)
      ? `con(${row[0]}) := ${pick([`(${row[1]}, ${this.term('L', scope)})`, `con(${this.term('U', scope)})`])}`
      : `${place} := ${row.at(-1)}`
  }

  private command(name: string) {
    const { below, pick } = this.random
    const parameters: Scope = [
      ...this.entities(),
      ...(this.chance(0.35) ? [['v', 'U']] : []),
      ...(this.chance(this.tight ? 0.08 : 0.3) ? [['l', 'L']] : []),
    ] as Scope
    const callee = this.callable.length > 0 && this.chance(this.tight ? 0.08 : 0.3) ? pick(this.callable) : undefined
    const fresh = callee?.fresh ?? (this.creates && this.chance(0.35) ? pick(this.entities())[1] : undefined)
    const scope: Scope = fresh ? [['n', fresh], ...parameters] : parameters
    const body = times(below(this.tight ? 3 : 2) + (this.tight ? 1 : below(2)), () => `pre ${this.clause(parameters)}`)
    const stages = times(1 + below(this.tight ? 2 : 3), () => `post ${this.effect(scope)}`)
    for (let calls = callee ? 1 + (callee.fresh ? 0 : below(2)) : 0; calls > 0; calls--) {
      const args = [
        ...callee.parameters.map(([, set]) => this.term(set, callee.fresh ? parameters : scope)),
        ...(callee.fresh ? ['n'] : []),
      ]
      stages.splice(below(stages.length + 1), 0, `do ${callee.name}(${args.join(', ')})`)
    }
    this.callable.push({ name, parameters, fresh })
    const header = [binders(parameters), ...(fresh ? [`new n: ${fresh}`] : [])].join(', ')
    return `${this.chance(0.05) ? 'internal ' : ''}command ${name}(${header}) {\n  ${[...body, ...stages].join('\n  ')}\n}`
  }
}

export function binders(scope: Scope) {
  return scope.map(([name, set]) => `${name}: ${set}`).join(', ')
}

function compiled(text: string) {
  const { model, diagnostics } = compileModel([{ name: 'random.acm', text }])
  const fault = diagnostics.find(({ message }) => !message.includes('breaks the constraint'))
  if (fault) throw new Error(`${fault.message}\n${text}`)
  return model
}

/** The states along a short random walk. */
export function stroll(model: Model, random: Random) {
  const states = [State.start(model)]
  for (let tries = 0; tries < 60 && states.length < 14; tries++) {
    const state = states.at(-1)
    const { name, parameters } = random.pick(model.commands)
    const args = parameters.map(({ name: parameter, set, isNew }) => [
      parameter,
      isNew ? `made ${tries}` : (random.pick(state.members(set)) ?? ''),
    ])
    const outcome = step(state, { command: name, args: Object.fromEntries(args) })
    if (outcome.allowed && outcome.changes().length > 0) states.push(outcome.state)
  }
  return states
}

/**
 * A model whose start state keeps its constraint and is no leak. Most leaks are made of clauses that have
 * each been seen to hold, so that a safe model is safe because they never hold together.
 */
export function randomModel(seed: number) {
  const random = seeded(seed)
  const isLayered = random.below(5) < 3
  const isChosen = !isLayered && random.below(5) > 0
  for (;;) {
    const writer = new Writer(random, isLayered)
    const rules = writer.text()
    const { head, clauses, extra, count } = writer.question()
    const probed = compiled(
      [rules, ...(isChosen ? clauses : []).map((clause, at) => `leak l${at} { ${head} ${clause} }`)].join('\n'),
    )
    if (!probed) continue
    const states = isChosen ? stroll(probed, random) : []
    const firstSeen = probed.leaks.map(({ formula }) => states.findIndex((state) => holds(formula, state)))
    const latestFirst = [...clauses.keys()]
      .filter((at) => !isChosen || firstSeen[at] >= 0)
      .sort((a, b) => (isChosen ? firstSeen[b] - firstSeen[a] : 0))
    if (latestFirst.length < count || (isChosen && states.length < 3)) continue
    const text = `${rules}\nleak l { ${head} ${[...latestFirst.slice(0, count).map((at) => clauses[at]), ...extra].join(' and ')} }`
    const model = compiled(text)
    const [leak] = model.leaks
    // What a short walk runs into is seldom worth the trouble.
    const isEasy = states.some((state) => holds(leak.formula, state)) && random.below(2) > 0
    if (!isEasy && !holds(leak.formula, State.start(model))) return { text, model, leak }
  }
}
