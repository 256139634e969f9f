import { costOfStep } from '../../../../shared/model/costs'
import { step as runStep } from '../../../../shared/model/interpreter'
import type { Input } from '../../../../shared/model/model'
import { State } from '../../../../shared/model/state'
import { nameOf } from '../binary/policy-db'
import { accountExecve, accountHolding, accountSetcon } from '../kernel/accounts'
import { type Context, isSame } from '../kernel/context-space'
import type { Execution } from '../kernel/execve'
import type { Kernel } from '../kernel/kernel'
import { groundsOf, Reasons } from '../kernel/reasons'
import { fileName, newLabel, typeName } from '../kernel/step-words'
import { failedChecks } from '../kernel/survival'
import type { Goal } from '../questions/goal'
import { isBuiltIn } from '../questions/scenario'
import type { HoldingAccount, SelinuxStep } from '../semantics/machine'
import { explainAdded, GrantLog } from './added-accounts'
import type { Attacks } from './attacks'
import type { Action } from './calls'
import { firstOf } from './calls'
import { controlProblem } from './model'
import type { Planted } from './planting'
import type { SecurityPower } from './powers'
import { type ControlStep, gainsOf, readStep } from './steps'
import type { ControlSystem } from './system'

type Step = Required<ControlStep>
type Account = Omit<SelinuxStep, keyof Input | 'changes'>

/** A step as a witness shows it, and the reasons that it was made from. */
export interface Explained {
  readonly account: Account
  readonly reasons: readonly Reasons[]
}

const POWER_WORDS = {
  setbool: 'sets the booleans as it likes',
  setenforce: 'switches SELinux to permissive mode',
  load_policy: 'loads a policy of its own',
}

/** For inputs that control.acm has accepted. */
export function explainSteps(system: ControlSystem, goal: Goal, inputs: readonly Input[]): Explained[] {
  const log = new GrantLog(controlProblem(goal, system).model)
  let state = State.start(log.model)
  const taken = inputs.map((input) => {
    const [before, outcome] = [state, runStep(state, input)]
    if (outcome.allowed) state = outcome.state
    const gains = outcome.allowed ? gainsOf({ changes: outcome.changes() }) : []
    return { before, step: readStep(system, input, costOfStep(before, input), gains) as Step }
  })
  const steps = taken.map(({ step }) => step)
  return taken.map(({ before, step }, at) => {
    const later = steps.slice(at + 1)
    const isUnlocked = steps.slice(0, at).some(({ command }) => command === 'setbool')
    const { account, reasons } = isBuiltIn(step.command)
      ? (explain(system.locked, step, later) ??
        (isUnlocked ? explain(system.unlocked(), step, later) : undefined) ??
        unchecked(system.kernel, step))
      : explainAdded(system, step, log.neededBy(before, step))
    return { account: { ...account, takes: step.takes }, reasons }
  })
}

/** Why the context that a witness ends in holds the permission, where one is asked about and the policy is enforced. */
export function explainHolding(
  system: ControlSystem,
  goal: Goal,
  leaked: Readonly<Record<string, string>> = {},
): HoldingAccount | undefined {
  const [context, attacks] = [system.names.read(leaked.c), system.under(leaked.s)]
  return goal.kind === 'holds' && context && attacks ? accountHolding(attacks.kernel, context, goal) : undefined
}

function explain(attacks: Attacks, step: Step, later: readonly Step[]): Explained | undefined {
  const { kernel } = attacks
  const { command, from, file, victim, to, code } = step
  const print = (context: Context): string => kernel.contexts.print(context)
  switch (command) {
    case 'setcon': {
      if (!attacks.setcon(from, to)) return undefined
      const asked = from.carries ? undefined : requestFor(attacks, to, later)
      const { account, reasons } = accountSetcon(kernel, from, to, asked)
      return { account, reasons: [reasons] }
    }
    case 'execve':
      return explainExecve(attacks, step)
    case 'await': {
      const execution = attacks.await(file, victim, to)
      if (!execution) return undefined
      const { account, reasons } = accountExecve(kernel, execution, '')
      const summary = `${typeName(kernel, victim)} ${code === 'flaw' ? 'is tricked into starting' : 'starts'} the planted ${fileName(kernel, file)}, which runs as ${newLabel(kernel, victim, to)}`
      return { account: { ...account, summary }, reasons: [reasons] }
    }
    case 'plant': {
      const planted = attacks.plant(from, file, code)
      if (!planted) return undefined
      const relabelled = planted.way === 'relabel' && { relabels: print(planted.source) }
      const means = code === 'flaw' ? ', through a descriptor that is leaked to it' : ''
      return ofAction(kernel, from, planted, plantWords(kernel, file, planted) + means, {
        way: planted.way,
        ...relabelled,
      })
    }
    case 'ptrace':
      return ofAction(
        kernel,
        from,
        attacks.ptrace(from, to),
        `takes over a process of ${newLabel(kernel, from, to)} with ptrace`,
        {
          transition: { from: print(from), to: print(to), via: null },
        },
      )
    case 'load_module': {
      const name = fileName(kernel, file)
      const what =
        code === 'memfd'
          ? 'a kernel module of its own'
          : code === 'flaw'
            ? `a kernel module labelled ${name}, and exploits a flaw in it`
            : `the planted ${name} as a kernel module`
      return ofAction(kernel, from, attacks.loadModule(from, file, code), `loads ${what}`)
    }
    default:
      return ofAction(
        kernel,
        from,
        attacks.power(from, command as SecurityPower),
        POWER_WORDS[command as SecurityPower],
      )
  }
}

function explainExecve(attacks: Attacks, { from, file, to, code, source }: Step): Explained | undefined {
  const { kernel } = attacks
  const execution = attacks.execve(from, file, to, code)
  if (!execution || code === 'direct') return undefined
  const name = fileName(kernel, file)
  const program = {
    interpreter: `the interpreter ${name}`,
    memfd: `its own code in a memfd labelled ${name}`,
    program: `the planted ${name}`,
    library: `${name} with the planted ${fileName(kernel, source)} preloaded`,
    flaw: `${name}, exploits a flaw in it,`,
  }[code]
  const { account, reasons } = accountExecve(kernel, execution, program)
  if (code !== 'library') return { account, reasons: [reasons] }
  const [kept, mapped] = [attacks.keepsEnvironment(from, to), attacks.mapLibrary(to, source)]
  const preloading =
    kept && mapped && ofAction(kernel, from, { ...mapped, calls: [...kept.calls, ...mapped.calls] }, '')
  if (!preloading) return undefined
  const lacks = [...(account.lacks ?? []), ...(preloading.account.lacks ?? [])]
  const all = [reasons, ...preloading.reasons]
  return { account: { ...account, ...groundsOf(all), ...(lacks.length > 0 && { lacks }) }, reasons: all }
}

function ofAction(
  kernel: Kernel,
  from: Context,
  action: Action | undefined,
  does: string,
  more: Partial<Account> = {},
): Explained | undefined {
  if (!action) return undefined
  const reasons = action.calls.map(({ checks, booleans }) =>
    checks.reduce((gathered, check) => gathered.check(...check), new Reasons(kernel, booleans)),
  )
  if (action.rule !== undefined) reasons[0]?.typeRule(action.rule)
  const lacks = failedChecks(kernel, action.usual)
  const summary = `${typeName(kernel, from)} ${does}`
  return { account: { summary, ...more, ...groundsOf(reasons), ...(lacks.length > 0 && { lacks }) }, reasons }
}

function plantWords(kernel: Kernel, file: Context, planted: Planted): string {
  const label = nameOf(kernel.db.types, file.type)
  const existing = fileName(kernel, file) === label ? `a file labelled ${label}` : fileName(kernel, file)
  if (planted.way === 'relabel')
    return `relabels a file of its choice from ${typeName(kernel, planted.source)} to ${label}`
  if (planted.way === 'create')
    return `creates a file${planted.name ? ` named ${planted.name},` : ''} labelled ${label}`
  return planted.way === 'append' ? `appends to ${existing}, if that is a script` : `overwrites ${existing}`
}

function unchecked(kernel: Kernel, { from, to }: Step): Explained {
  const account = {
    summary: `${typeName(kernel, from)} switches to ${newLabel(kernel, from, to)}, which nothing stops now`,
    transition: { from: kernel.contexts.print(from), to: kernel.contexts.print(to), via: null },
    because: ['# the policy is no longer enforced'],
  }
  return { account, reasons: [] }
}

/** The context that a later step needs this process to have asked for already. */
function requestFor(attacks: Attacks, process: Context, later: readonly Step[]): Context | undefined {
  const next = process.carries ? later.filter(({ from }) => from?.carries && isSame(from, process)) : []
  return firstOf(next, (step) => {
    if (step.command === 'setcon') return requestFor(attacks, step.to, later.slice(later.indexOf(step) + 1))
    const execution: Execution | undefined =
      step.command === 'execve' ? attacks.execve(step.from, step.file, step.to, step.code) : undefined
    return execution?.request === 'carried' ? execution.to : undefined
  })
}
