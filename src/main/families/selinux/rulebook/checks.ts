import { typeIn } from '../../../../shared/families/selinux/context'
import type { Evidence, Finding } from '../../rulebook'
import type { Guard } from '../binary/policy-db'
import { explainSteps } from '../control/accounts'
import { controlStages } from '../control/system'
import { MEMFD_CLASS } from '../kernel/media'
import type { Reasons } from '../kernel/reasons'
import { resolveQuestion } from '../questions/check'
import { alternativesOf } from '../questions/goal'
import type { Booleans } from '../rules/booleans'
import { Grants } from '../rules/grants'
import type { RuleIndex } from '../rules/rule-index'
import type { SelinuxStep } from '../semantics/machine'

/** One permission that a step or the goal needs, with the allow rules in force that grant it. */
export interface Check {
  readonly className: string
  readonly permission: string
  readonly bit: number
  readonly source: number
  readonly targets: readonly number[]
  readonly rules: readonly number[]
}

/** Finds the rules behind steps, which a witness has only as text. */
export class Checks {
  constructor(
    readonly index: RuleIndex,
    readonly booleans: Booleans,
  ) {}

  /** Without `via` it is not known how the step is taken, and only the process's own checks are given. */
  ofEdge({ from, to, via }: Evidence['edges'][number], isChosen = true, fileClass = 'file'): Check[] {
    const [source, target] = [this.valueOf(from), this.valueOf(to)]
    const setcon = (): Check[] => [
      this.check('process', 'dyntransition', source, [target]),
      this.check('process', 'setcurrent', source, [source]),
    ]
    if (via === null) return setcon()
    const file = via === undefined ? [] : [this.valueOf(via)]
    return [
      this.check('process', 'transition', source, [target]),
      this.check(fileClass, 'execute', source, file),
      this.check(fileClass, 'entrypoint', target, file),
      ...(isChosen ? [this.check('process', 'setexec', source, [source])] : []),
      ...(via === undefined ? setcon() : []),
    ]
  }

  ofStep({ transition, because, asks, memfd }: SelinuxStep): Check[] {
    if (!transition) return []
    const [source, target] = [this.valueOf(transition.from), this.valueOf(transition.to)]
    const isChosen = because.some((rule) => /:process .*\bsetexec\b/.test(rule))
    return [
      ...this.ofEdge(transition, isChosen, memfd ? MEMFD_CLASS : 'file'),
      ...(asks && transition.via === null ? [this.check('process', 'setexec', source, [source])] : []),
      ...(memfd ? [this.check('process2', 'nosuid_transition', source, [target])] : []),
    ]
  }

  ofReasons({ checks }: Reasons): Check[] {
    return checks.map(({ permission: { grants }, source, target }) =>
      this.check(grants.className, grants.permission, source.type, [target.type]),
    )
  }

  check(className: string, permission: string, source: number, targets: readonly number[]): Check {
    const { db } = this.index
    const keys = new Set(targets.flatMap((target) => db.keysOf(target)))
    const rules = new Grants(this.index, this.booleans, className, permission)
      .rulesFor(source)
      .filter(
        (rule) =>
          keys.has(db.rules.target[rule] as number) && this.booleans.state(db.rules.guard[rule] as Guard) !== false,
      )
    return {
      className,
      permission,
      bit: db.classes.byName.get(className)?.permissions.get(permission) ?? 0,
      source,
      targets,
      rules,
    }
  }

  valueOf(label: string): number {
    return this.index.db.types.byName.get(typeIn(label))?.value ?? 0
  }
}

export interface WitnessChecks {
  readonly checks: Checks
  /** For each step, and last for the permission that is asked about. */
  readonly bySteps: readonly (readonly Check[])[]
  /** The types that the question itself names. */
  readonly asked: ReadonlySet<number>
  /** The types in which the witness ends. */
  readonly ends: readonly number[]
}

export function checksOf(whole: RuleIndex, { question, witness = [], leaked }: Finding): WitnessChecks {
  const [scenario, goal] = resolveQuestion(whole, question)
  const { index, booleans, origins, semantics } = scenario
  const isUnlocked = witness.some(({ command }) => command === 'setbool')
  const system = semantics === 'control' ? controlStages(scenario).widest() : undefined
  const checks = new Checks(index, system && isUnlocked ? system.unlocked().kernel.booleans : booleans)
  const accesses = goal.kind === 'holds' ? alternativesOf(goal) : []
  const targets =
    goal.kind === 'holds'
      ? accesses.flatMap(({ isSelf, targets }) => (isSelf ? [] : targets.values()))
      : goal.types.values()
  const end = system ? leaked?.c : witness.at(-1)?.transition?.to
  const starts = origins.filter(({ name }) => name === undefined || name === leaked?.p).map(({ type }) => type)
  const holders =
    leaked?.s === 'enforcement' ? [] : end === undefined ? starts : [checks.valueOf(end.split(' ')[0] as string)]
  const holding = holders.flatMap((type) =>
    accesses.map(({ className, permission, isSelf, targets }) =>
      checks.check(className, permission, type, isSelf ? [type] : targets.values()),
    ),
  )
  const bySteps = system
    ? explainSteps(system, goal, witness).map(({ reasons }) => reasons.flatMap((each) => checks.ofReasons(each)))
    : witness.map((step) => checks.ofStep(step))
  return {
    checks,
    bySteps: [...bySteps, holding],
    ends: holders,
    asked: new Set([...targets, ...origins.map(({ type }) => type)]),
  }
}
