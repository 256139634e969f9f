// Searches in which every step is a real system call. They know nothing of the policy but its labels.

import { type Action, program, type Vm } from './vm'

const typeOf = (context: string) => context.split(':')[2]

/** Those of the contexts that the kernel takes for valid. */
export async function validOf(vm: Vm, contexts: readonly string[]) {
  const valid: string[] = []
  for (const context of contexts) if ((await vm.supervise(['setexec', context])) === 0) valid.push(context)
  await vm.supervise(['setexec', ''])
  return valid
}

/** One program for each label, named by its index. */
export async function makeFiles(vm: Vm, labels: readonly string[]) {
  await vm.arrange(...labels.flatMap((label, at) => program(`${at}`, label, { obeys: true })))
  return labels.map((_, at) => `${at}`)
}

/** `since` are the contexts that the process has had since its last `execve`, from the first that may call `setexeccon`. */
interface Process {
  readonly context: string
  readonly since: readonly string[]
}

/** The least number of `execve` and `setcon` calls that take one process to each type. */
export async function leastSteps(vm: Vm, start: string, contexts: readonly string[], paths: readonly string[]) {
  const seen = [new Set<string>(), new Set<string>()]
  const steps: Record<string, number> = {}
  let next: Process[] = []
  let depth = 0
  const arrive = async (context: string, before: readonly string[]) => {
    const mayAsk = (await vm.run(context, ['setexec', context])).status === 0
    const since = mayAsk ? [context] : before.length > 0 ? [...before, context] : []
    const known = seen[before.length > 0 ? 1 : 0].has(context)
    seen[0].add(context)
    if (since.length > 0) seen[1].add(context)
    if (!known) next.push({ context, since })
    steps[typeOf(context)] ??= depth
  }
  await arrive(start, [])
  while (next.length > 0 && contexts.some((each) => !(typeOf(each) in steps))) {
    const level = next
    next = []
    depth++
    for (const { context, since } of level) {
      for (let left = contexts.filter((each) => !seen[since.length > 0 ? 1 : 0].has(each)); left.length > 0; ) {
        const { status, context: end } = await vm.runAny(context, [], ['setcon'], left)
        if (status !== 0) break
        left = left.slice(left.indexOf(end) + 1)
        await arrive(end, since)
      }
      // A process may die in its new context, where a script would have lived.
      for (const path of paths) {
        const end = (await vm.run(context, ['exec', path])).context
        if (!seen[0].has(end)) await arrive(end, [])
      }
      const [asker, ...switches] = since
      for (const wanted of asker ? contexts.filter((each) => !seen[0].has(each)) : []) {
        const first: Action[] = [['setexec', wanted], ...switches.map((each): Action => ['setcon', each])]
        if ((await vm.runAny(asker, first, ['exec'], paths)).context === wanted) await arrive(wanted, [])
      }
    }
  }
  delete steps[typeOf(start)]
  return steps
}

/** Something that an attacker gains, once it has all of `needs`: contexts, labels of planted files, and switches. */
interface Gain {
  readonly gives: string
  readonly needs: readonly string[]
  readonly isExploit?: boolean
}

export interface World {
  readonly processes: readonly string[]
  readonly labels: readonly string[]
  readonly boolean: string
}

/** The types that code which begins in `start` comes to run as: with no exploit, and with any. */
export async function underControl(vm: Vm, start: string, world: World) {
  const paths = await makeFiles(vm, world.labels)
  const gains: Gain[] = []
  const had = (withExploits: boolean) => {
    const all = new Set([start])
    for (let size = 0; size < all.size; ) {
      size = all.size
      for (const { gives, needs, isExploit } of gains)
        if ((withExploits || !isExploit) && needs.every((need) => all.has(need))) all.add(gives)
    }
    return all
  }
  const tried = new Set<string>()
  for (let size = -1; size < tried.size; ) {
    size = tried.size
    for (const value of had(true).has('booleans') ? ['0', '1'] : ['0']) {
      await vm.supervise(['setbool', world.boolean, value])
      const set = value === '1' ? ['booleans'] : []
      for (const each of [...world.processes, ...world.labels].filter((one) => had(true).has(one))) {
        if (tried.has(`${value} ${each}`)) continue
        tried.add(`${value} ${each}`)
        const isFile = world.labels.includes(each)
        const found = await (isFile ? byVictims(vm, each, world, paths) : byProcess(vm, each, world, paths, value))
        gains.push(...found.map((gain) => ({ ...gain, needs: [each, ...set, ...gain.needs] })))
      }
    }
  }
  return [false, true].map((withExploits) => {
    const all = had(withExploits)
    const types = world.processes.filter((each) => all.has(each)).map(typeOf)
    return all.has('everything') ? 'everything' : [...new Set(types)].filter((type) => type !== typeOf(start)).sort()
  })
}

async function byVictims(vm: Vm, label: string, { processes, labels }: World, paths: readonly string[]) {
  const gains: Gain[] = []
  for (const victim of processes) {
    const { context } = await vm.run(victim, ['exec', paths[labels.indexOf(label)]])
    if (typeOf(context) !== typeOf(victim)) gains.push({ gives: context, needs: [] })
  }
  return gains
}

async function byProcess(vm: Vm, from: string, world: World, paths: readonly string[], value: string) {
  const { processes, labels } = world
  const gains: Gain[] = []
  const works = async (context: string, ...actions: Action[]) => (await vm.run(context, ...actions)).status === 0
  const gainBy = async (gives: string, ...actions: Action[]) => {
    const isGained = await works(from, ...actions)
    if (isGained) gains.push({ gives, needs: [] })
    return isGained
  }
  if (await gainBy('everything', ['enforce', '0'])) await vm.supervise(['enforce', '1'])
  await gainBy('everything', ['module'])
  await gainBy('booleans', ['setbool', world.boolean, value])
  for (const to of processes) {
    await gainBy(to, ['setcon', to])
    await vm.victim(to)
    await gainBy(to, ['ptrace'])
  }
  for (const [at, label] of labels.entries()) {
    if ((await gainBy(label, ['write', paths[at]])) || (await gainBy(label, ['append', paths[at]]))) continue
    const others = paths.filter((_, other) => typeOf(labels[other]) !== typeOf(label))
    const own = paths.filter((_, other) => gains.some(({ gives }) => gives === labels[other]))
    if ((await vm.runAny(from, [], ['relabel', label], [...others, ...own])).status !== 0) continue
    gains.push({ gives: label, needs: [] })
    await vm.supervise(...labels.map((each, other): Action => ['relabel', paths[other], each]))
  }
  const mayAsk = await works(from, ['setexec', from])
  for (const request of [[], ...(mayAsk ? processes.map((to): Action[] => [['setexec', to]]) : [])]) {
    for (const [at, label] of labels.entries()) {
      const { status, context: gives } = await vm.run(from, ...request, ['exec', paths[at]], ['insecure'])
      if (gives === from) continue
      gains.push({ gives, needs: [label] }, { gives, needs: [], isExploit: typeOf(label) !== 'shell_exec' })
      for (const [other, library] of status === 0 ? labels.entries() : [])
        if (await works(gives, ['map', paths[other]])) gains.push({ gives, needs: [library] })
    }
  }
  return gains
}
