import { numbered, seeded, times } from './random'

/**
 * In each, one user must pick a value for every variable, for good. `chain`: each clause's role needs the one before.
 * `together`: the goal needs the roles of all clauses. `absence`: false is a missing role, and choosing ends before checking.
 */
export const SAT_ENCODINGS = ['chain', 'together', 'absence'] as const

export interface SatOptions {
  encoding: (typeof SAT_ENCODINGS)[number]
  variables: number
  safe: boolean
  seed?: number
}

/** Where random formulas are hardest. */
const CLAUSES_PER_VARIABLE = 4.3

/** Plain DPLL, so that the right verdict owes nothing to the engine's solver. */
function isSatisfiable(clauses: number[][]): boolean {
  if (clauses.length === 0) return true
  const [literal] = clauses.reduce((shortest, each) => (each.length < shortest.length ? each : shortest))
  const given = (value: number) =>
    clauses.filter((each) => !each.includes(value)).map((each) => each.filter((other) => other !== -value))
  return literal !== undefined && (isSatisfiable(given(literal)) || isSatisfiable(given(-literal)))
}

function formula({ variables, safe, seed = 1 }: SatOptions) {
  const { shuffled, pick } = seeded(seed)
  const clause = () =>
    shuffled(times(variables, (at) => at + 1))
      .slice(0, 3)
      .map((variable) => variable * pick([1, -1]))
  for (;;) {
    const clauses = times(Math.round(variables * CLAUSES_PER_VARIABLE), clause)
    if (isSatisfiable(clauses) !== safe) return clauses
  }
}

/** An ARBAC policy whose goal can be reached just where a random 3-SAT formula has a solution. */
export function threeSat(options: SatOptions) {
  const { encoding, variables } = options
  const clauses = formula(options)
  const met = numbered('c', clauses.length)
  const isAbsence = encoding === 'absence'
  const roleOf = (literal: number) => (literal > 0 ? `p${literal}` : `${isAbsence ? '-p' : 'n'}${-literal}`)
  const literals = times(variables, (at) => (isAbsence ? [at + 1] : [at + 1, -at - 1])).flat()
  const rules = [
    ...literals.map((literal) => [isAbsence ? '-chosen' : `-${roleOf(-literal)}`, roleOf(literal)]),
    ...clauses.flatMap((clause, at) => {
      const before = encoding === 'together' ? [] : at > 0 ? [met[at - 1]] : ['chosen']
      return clause.map((literal) => [[...before, roleOf(literal)].join('&'), met[at]])
    }),
    ['TRUE', 'chosen'],
    [encoding === 'together' ? met.join('&') : met.at(-1), 'goal'],
  ]
  return `Roles admin chosen goal ${[...literals.map(roleOf), ...met].join(' ')};
Users boss u;
UA <boss,admin>;
CR ;
CA ${rules.map((rule) => `<admin,${rule.join(',')}>`).join('\n')};
SPEC goal;
`
}
