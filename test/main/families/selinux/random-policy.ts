import { numbered, type Random, seeded, times } from '../../../support/generators/random'

/** Sensitivities and categories. Brute force over every context is only quick with few of them. */
const SCALES = [undefined, [1, 1], [1, 2], [2, 1], [1, 2], [3, 0]] as const
const PERMISSIONS = {
  process: ['transition', 'dyntransition', 'setexec', 'setcurrent'],
  file: ['execute', 'entrypoint', 'write'],
}

interface Level {
  sensitivity: number
  categories: string[]
}

/**
 * A small CIL policy with users, roles, transitions of all kinds, defaults, constraints, MLS, booleans,
 * type bounds and permissive domains, and every context that could be written for it.
 */
export function randomPolicy(seed: number, scale?: readonly [number, number]) {
  const random = seeded(seed)
  const { pick, below } = random
  const chance = (percent: number) => below(100) < percent
  const some = <T>(items: readonly T[], percent: number) => {
    const chosen = items.filter(() => chance(percent))
    return chosen.length > 0 ? chosen : [pick(items)]
  }
  const mls = scale ?? pick(SCALES)
  const [users, roles, booleans] = [numbered('u', 2).map((u) => `${u}_u`), numbered('role', 2), numbered('b', 2)]
  const [domains, files, attributes] = [numbered('d', 5), numbered('f', 2), numbered('a', 2)]
  const [sensitivities, categories] = [numbered('s', mls?.[0] ?? 1), numbered('c', mls?.[1] ?? 0)]
  const types = [...domains, ...files]

  const subsets = times(2 ** categories.length, (bits) => categories.filter((_, at) => (bits >> at) & 1))
  const allowed = sensitivities.map((_, at) =>
    at === 0 && sensitivities.length > 1 && chance(30) ? categories.slice(1) : categories,
  )
  const everyLevel = sensitivities.flatMap((_, sensitivity) =>
    subsets.map((each) => ({ sensitivity, categories: each })),
  )
  const everyRange = everyLevel.flatMap((low) =>
    everyLevel.filter((high) => dominates(high, low)).map((high) => [low, high]),
  )
  const ranges = everyRange.filter((range) =>
    range.every((l) => l.categories.every((c) => allowed[l.sensitivity].includes(c))),
  )
  const widest = [everyLevel[0], everyLevel[everyLevel.length - 1]]

  const lines = [
    ...Object.entries(PERMISSIONS).map(([name, permissions]) => `(class ${name} (${permissions.join(' ')}))`),
    `(classorder (process file)) (sid kernel) (sidorder (kernel)) (mls ${mls !== undefined})`,
    ...sensitivities.map((name) => `(sensitivity ${name})`),
    ...categories.map((name) => `(category ${name})`),
    `(sensitivityorder (${sensitivities.join(' ')}))`,
    categories.length > 0 ? `(categoryorder (${categories.join(' ')}))` : '',
    ...allowed.map((list, at) => (list.length > 0 ? `(sensitivitycategory s${at} (${list.join(' ')}))` : '')),
    ...types.map((type) => `(type ${type}) (roletype object_r ${type})`),
    ...attributes.map((name) => `(typeattribute ${name}) (typeattributeset ${name} (${some(types, 45).join(' ')}))`),
    '(role object_r)',
    ...roles.map(
      (role) =>
        `(role ${role}) ${some(domains, 70)
          .map((type) => `(roletype ${role} ${type})`)
          .join(' ')}`,
    ),
    `(roletype role0 d0) (userrole u0_u role0) (sidcontext kernel (u0_u role0 d0 ${cilRange([widest[0], widest[0]])}))`,
    ...users.map((user, at) => {
      const range = chance(50) ? widest : pick(ranges.filter(([low]) => at > 0 || low === everyLevel[0]))
      const held = some(roles, 65).map((role) => `(userrole ${user} ${role})`)
      return `(user ${user}) ${held.join(' ')} (userlevel ${user} ${cilLevel(range[0])}) (userrange ${user} ${cilRange(range)})`
    }),
    ...[roles, roles.toReversed()].map((pair) => (chance(60) ? `(roleallow ${pair.join(' ')})` : '')),
    chance(8) ? '(roleallow role0 object_r)' : '',
    chance(20) ? `(typepermissive ${pick(domains.slice(2))})` : '',
    // A chain of bounds crashes libsepol 3.4.
    chance(35) ? `(typebounds d1 d2) ${pick(['(typebounds d3 d4)', '(typebounds f0 f1)'])}` : '',
    chance(12) ? `(defaultuser process ${pick(['source', 'target'])})` : '',
    chance(12) ? `(defaultrole process ${pick(['source', 'target'])})` : '',
    chance(12) ? `(defaulttype process ${pick(['source', 'target'])})` : '',
    mls && chance(30)
      ? `(defaultrange process ${pick(['source low', 'source high', 'target low', 'target high', 'target low-high', 'glblub'])})`
      : '',
  ]

  const guarded = (rule: string, otherwise?: string) => {
    if (!chance(25)) return rule
    const condition = pick([
      'b0',
      'b1',
      '(not b0)',
      '(and b0 b1)',
      '(or b0 (not b1))',
      '(xor b0 b1)',
      '(eq b0 b1)',
      '(neq b0 b1)',
    ])
    const [first, second] = random.shuffled(['true', 'false'])
    return `(booleanif ${condition} (${first} ${rule}) ${otherwise ? `(${second} ${otherwise})` : ''})`
  }
  const widened = (type: string) => (chance(20) ? pick(attributes) : type)
  const allow = (source: string, target: string, access: string) =>
    lines.push(
      guarded(
        `(allow ${widened(source)} ${target === 'self' ? target : widened(target)} (${access.replace(':', ' (')})))`,
      ),
    )
  for (const source of domains) {
    for (const file of random.shuffled([...files, pick(domains)])) {
      const target = pick(domains)
      if (chance(85)) allow(source, file, 'file:execute')
      if (chance(85)) allow(source, target, 'process:transition')
      if (chance(85)) allow(target, file, 'file:entrypoint')
      const transition = (to: string) => `(typetransition ${source} ${file} process ${to})`
      if (chance(65)) lines.push(guarded(transition(target), chance(50) ? transition(pick(domains)) : undefined))
      if (mls && chance(20)) lines.push(`(rangetransition ${source} ${file} process ${cilRange(pick(ranges))})`)
    }
    if (chance(35)) allow(source, chance(85) ? 'self' : pick(domains), 'process:setexec')
    if (chance(25)) allow(source, chance(85) ? 'self' : pick(domains), 'process:setcurrent')
    if (chance(50)) allow(source, pick(domains), 'process:dyntransition')
    if (chance(30)) allow(source, 'f0', 'file:write')
  }
  for (const role of roles) if (chance(35)) lines.push(`(roletransition ${role} ${pick(files)} process ${pick(roles)})`)
  for (let left = below(6); left > 0; left--) {
    const className = pick(['process', 'process', 'file'] as const)
    const expression = randomConstraint(
      random,
      { u: users, r: [...roles, 'object_r'], t: [...types, ...attributes] },
      !!mls,
      2,
    )
    lines.push(
      `(${mls ? 'mls' : ''}constrain (${className} (${some(PERMISSIONS[className], 45).join(' ')})) ${expression})`,
    )
  }

  const rangeSuffixes = mls ? everyRange.map((range) => `:${[...new Set(range.map(contextLevel))].join('-')}`) : ['']
  const labels = users.flatMap((user) =>
    ['object_r', ...roles].flatMap((role) => types.map((type) => `${user}:${role}:${type}`)),
  )
  return {
    types,
    booleans,
    contexts: labels.flatMap((label) => rangeSuffixes.map((suffix) => label + suffix)),
    /** Bit n of `values` is the stored value of boolean n. */
    text: (values: number) =>
      [...booleans.map((name, at) => `(boolean ${name} ${((values >> at) & 1) === 1})`), ...lines]
        .filter(Boolean)
        .join('\n'),
  }
}

function randomConstraint(random: Random, names: Record<string, string[]>, mls: boolean, depth: number): string {
  const { pick, below } = random
  const inner = () => randomConstraint(random, names, mls, depth - 1)
  if (depth > 0 && below(10) < 6)
    return below(6) === 0 ? `(not ${inner()})` : `(${pick(['or', 'or', 'and'])} ${inner()} ${inner()})`
  const order = pick(['eq', 'neq', 'dom', 'dom', 'domby', 'incomp'])
  if (mls && below(2) === 0) return `(${order} ${pick(['l1 l2', 'l1 h2', 'h1 l2', 'h1 h2', 'l1 h1', 'l2 h2'])})`
  const part = pick(['u', 'r', 't'])
  if (below(2) === 0) return `(${part === 'r' ? order : pick(['eq', 'eq', 'neq'])} ${part}1 ${part}2)`
  return `(${pick(['eq', 'neq'])} ${part}${pick([1, 2])} ${pick(names[part])})`
}

function dominates(a: Level, b: Level) {
  return a.sensitivity >= b.sensitivity && b.categories.every((each) => a.categories.includes(each))
}

function cilLevel({ sensitivity, categories }: Level) {
  return categories.length > 0 ? `(s${sensitivity} (${categories.join(' ')}))` : `(s${sensitivity})`
}

function cilRange(range: Level[]) {
  return `(${range.map(cilLevel).join(' ')})`
}

function contextLevel({ sensitivity, categories }: Level) {
  return categories.length > 0 ? `s${sensitivity}:${categories.join(',')}` : `s${sensitivity}`
}
