import type { Question } from '../../../../shared/api/question'
import type { Cut } from '../../../../shared/api/repair'
import type { WitnessStep } from '../../../../shared/api/result'
import { typeIn } from '../../../../shared/families/selinux/context'
import { formatChange } from '../../../../shared/reports/steps'
import { distinct } from '../../collections'
import type { Loosening, Outline } from '../../routing'
import type { Finding } from '../../rulebook'
import { isBuiltIn } from '../questions/scenario'
import { checksOf } from '../rulebook/checks'
import { cutsOfChecks } from '../rulebook/switches'
import type { RuleIndex } from '../rules/rule-index'

const [BOOLEANS_SET, SWITCHED_OFF] = ['booleans set at will', 'SELinux switched off']

/** The permissions that are the step itself. Its others serve many steps. */
const OWN_PERMISSIONS: Readonly<Record<string, readonly string[]>> = {
  setcon: ['dyntransition'],
  execve: ['transition'],
  await: ['transition'],
  ptrace: ['ptrace'],
  plant: ['write', 'append', 'create', 'relabelto'],
  setbool: ['setbool'],
  setenforce: ['setenforce'],
  load_policy: ['load_policy'],
  load_module: ['sys_module'],
}

/** A context's name may go on after a space. */
function typeOf(context = ''): string {
  return typeIn(context.split(' ')[0] as string)
}

function planted(context: string | undefined): string {
  return `${typeOf(context)} planted`
}

type Links = { needs: string[]; gives: string[]; label: string }

/** A step of one's own is taken to need each context among its arguments that it does not give. */
function linksOfAdded({ command, args, changes }: WitnessStep, had: ReadonlySet<string>): Links {
  const gains = changes.filter(({ op }) => op === 'add')
  const gives = gains.map((change) => {
    const [name] = change.args
    return change.component === 'controlled'
      ? typeOf(name)
      : change.component === 'planted'
        ? planted(name)
        : formatChange(change)
  })
  const used = Object.values(args).filter((name) => name.includes(':') && !gains.some((gain) => gain.args[0] === name))
  const needs = used.map((name) => (had.has(planted(name)) ? planted(name) : typeOf(name)))
  return { needs, gives: gives.length > 0 ? gives : [`after ${command}`], label: command }
}

function linksOf({ command, args }: WitnessStep): Links {
  const { from, file, victim, to, code, source } = args
  const gives = to
    ? typeOf(to)
    : command === 'plant'
      ? planted(file)
      : command === 'setbool'
        ? BOOLEANS_SET
        : SWITCHED_OFF
  if (command === 'await') return { needs: [planted(file)], gives: [gives], label: `run by ${typeOf(victim)}` }
  const files = code === 'program' ? [planted(file)] : code === 'library' ? [planted(source)] : []
  const label =
    command !== 'execve'
      ? command
      : code === 'library'
        ? 'preload'
        : code === 'flaw'
          ? `via ${typeOf(file)}`
          : 'own code'
  return { needs: [typeOf(from), ...files], gives: [gives], label }
}

/** A witness under `control`, in types, planted files and switches. */
export function attackOutline(whole: RuleIndex, finding: Finding): Outline {
  const { witness = [], leaked = {} } = finding
  const { checks, bySteps, asked } = checksOf(whole, finding)
  const had = new Set<string>()
  const steps = witness.map((step, at) => {
    const links = isBuiltIn(step.command) ? linksOf(step) : linksOfAdded(step, had)
    const isUnchecked = had.has(SWITCHED_OFF)
    const usesBooleans = had.has(BOOLEANS_SET) && Object.keys(step.booleans ?? {}).length > 0
    const needs = isUnchecked ? [SWITCHED_OFF] : [...links.needs, ...(usesBooleans ? [BOOLEANS_SET] : [])]
    for (const name of links.gives) had.add(name)
    const own = (bySteps[at] ?? []).filter(
      ({ permission }) => OWN_PERMISSIONS[step.command]?.includes(permission) ?? true,
    )
    return { ...links, needs, cuts: isUnchecked ? [] : cutsOfChecks(checks, own, true) }
  })
  const ending = leaked.s === 'enforcement' ? [SWITCHED_OFF] : [typeOf(leaked.c)]
  const passed = distinct(
    witness.flatMap(({ transition: { to } = { to: undefined } }) =>
      to && !asked.has(checks.valueOf(typeOf(to))) ? typeOf(to) : [],
    ),
  )
  const closures = [...passed.map((name): Cut[] => [{ kind: 'type', name }]), ...steps.map(({ cuts }) => cuts)]
  return { steps, ending, closures }
}

/** What a safe answer under `control` may rest on. */
export function looseningsOf(question: Question): Loosening[] {
  const { maxExploits, ...unlimited } = question
  return [
    ...(maxExploits === undefined
      ? []
      : [{ question: unlimited, refusal: 'It takes more exploits than the question allows.' }]),
    ...(question.booleans === 'any'
      ? []
      : [
          { question: { ...question, booleans: 'any' as const }, refusal: 'It needs a boolean to have another value.' },
        ]),
  ]
}
