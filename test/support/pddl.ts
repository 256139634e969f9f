// A plain PDDL interpreter for ADL, written from the language's definition. It shares no code with the export.

function parse(text: string) {
  const stack = [[]]
  for (const token of text
    .replace(/;.*/g, '')
    .toLowerCase()
    .match(/[()]|[^\s()]+/g)) {
    if (token === '(') stack.push([])
    else if (token === ')') stack.at(-2).push(stack.pop())
    else if (/^([?:]?[a-z][a-z0-9_-]*|=)$/.test(token)) stack.at(-1).push(token)
    else throw new Error(`${token} is not a PDDL name`)
  }
  if (stack.length !== 1 || stack[0].length !== 1) throw new Error('The brackets do not match')
  return stack[0][0]
}

function sections(definition, keyword: string) {
  return definition.filter((part) => part[0] === keyword).map((part) => part.slice(1))
}

export type PddlState = ReadonlySet<string>

export class PddlTask {
  readonly start: PddlState
  private readonly objects: string[]
  private readonly arities: Map<string, number>
  private readonly actions
  private readonly goal
  private readonly rules

  constructor(domainText: string, problemText: string) {
    const [domain, problem] = [parse(domainText), parse(problemText)]
    const constants = sections(domain, ':constants').flat()
    this.objects = [...constants, ...sections(problem, ':objects').flat()]
    if (new Set(this.objects).size < this.objects.length) throw new Error('An object is declared twice')
    this.arities = new Map(sections(domain, ':predicates')[0].map(([name, ...args]) => [name, args.length]))
    this.actions = sections(domain, ':action').map(([name, , parameters, , pre, , effect]) => ({
      name,
      parameters,
      pre,
      effect,
    }))
    this.start = new Set(sections(problem, ':init')[0].map((atom) => this.ground(atom, {})))
    this.rules = sections(domain, ':derived')
    this.goal = sections(problem, ':goal')[0][0]
  }

  isGoal(state: PddlState) {
    return this.holds(this.goal, this.withDerived(state), {})
  }

  /** One state for each ground action that applies. */
  successors(state: PddlState): PddlState[] {
    const known = this.withDerived(state)
    return this.actions.flatMap(({ parameters, pre, effect }) =>
      this.bindings(parameters, {})
        .filter((values) => this.holds(pre, known, values))
        .map((values) => {
          const changes = { added: [], deleted: [] }
          this.collect(effect, known, values, changes)
          return new Set([...[...state].filter((atom) => !changes.deleted.includes(atom)), ...changes.added])
        }),
    )
  }

  /** The least fixed point of the derived predicates' rules. */
  private withDerived(state: PddlState) {
    const known = new Set(state)
    for (let size = -1; size < known.size; ) {
      size = known.size
      for (const [head, body] of this.rules) {
        for (const values of this.bindings(head.slice(1), {}))
          if (this.holds(body, known, values)) known.add(this.ground(head, values))
      }
    }
    return known
  }

  private bindings([variable, ...rest]: string[], values) {
    if (!variable) return [values]
    return this.objects.flatMap((object) => this.bindings(rest, { ...values, [variable]: object }))
  }

  private value(term: string, values) {
    const object = term.startsWith('?') ? values[term] : term
    if (!this.objects.includes(object)) throw new Error(`${term} is not declared`)
    return object
  }

  private ground([predicate, ...terms], values) {
    if (this.arities.get(predicate) !== terms.length) throw new Error(`${predicate} is not declared with that arity`)
    return [predicate, ...terms.map((term) => this.value(term, values))].join(' ')
  }

  private holds(formula, state: PddlState, values) {
    const [head, first, second] = formula
    const part = (each) => this.holds(each, state, values)
    const body = (inner) => this.holds(second, state, inner)
    if (head === 'and') return formula.slice(1).every(part)
    if (head === 'or') return formula.slice(1).some(part)
    if (head === 'not') return !part(first)
    if (head === 'imply') return !part(first) || part(second)
    if (head === 'exists') return this.bindings(first, values).some(body)
    if (head === 'forall') return this.bindings(first, values).every(body)
    if (head === '=') return this.value(first, values) === this.value(second, values)
    return state.has(this.ground(formula, values))
  }

  private collect(effect, state: PddlState, values, changes) {
    const [head, first, second] = effect
    if (head === 'and') for (const part of effect.slice(1)) this.collect(part, state, values, changes)
    else if (head === 'forall')
      for (const inner of this.bindings(first, values)) this.collect(second, state, inner, changes)
    else if (head === 'when') this.holds(first, state, values) && this.collect(second, state, values, changes)
    else if (head === 'not') changes.deleted.push(this.ground(first, values))
    else changes.added.push(this.ground(effect, values))
  }
}
