import { alternativesIn } from '../../../../shared/api/alternatives'
import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { distinct, groupBy } from '../../collections'
import { withRules } from '../additions/added-rules'
import { nameOf, type PolicyDb } from '../binary/policy-db'
import { conventionalInterpreters } from '../control/programs'
import { cutWarnings, withoutRules } from '../rulebook/cut-rules'
import { Booleans, NO_CHOICE } from '../rules/booleans'
import { initialContext, parseContext, usualContexts, type WrittenContext } from '../rules/contexts'
import { findBooleans, findSymbol, unknownName } from '../rules/lookup'
import type { AddedSteps, RuleIndex } from '../rules/rule-index'
import type { TypeSet } from '../rules/type-set'
import { listed } from '../rules/wording'
import { type Labelled, parseSnapshot } from './snapshot'

const COMMANDS: readonly string[] = [
  'execve',
  'setcon',
  'plant',
  'await',
  'ptrace',
  'setbool',
  'setenforce',
  'load_policy',
  'load_module',
]

/** Whether a command is one of control.acm's own, which have words of their own. */
export function isBuiltIn(command: string): boolean {
  return COMMANDS.includes(command)
}

/** Where a process starts: in one context, or in any of a type. */
export interface Origin {
  readonly type: number
  readonly context?: WrittenContext
  /** For a process of a snapshot. */
  readonly name?: string
  /** Whether the type was named only through an attribute. */
  readonly isMember?: boolean
}

/** The system that a question is about, with every name resolved. */
export interface Scenario {
  readonly index: RuleIndex
  readonly semantics: NonNullable<Question['semantics']>
  readonly booleans: Booleans
  readonly origins: readonly Origin[]
  /** The types that are not excluded. */
  readonly present: TypeSet
  /** Those of which an executable exists. */
  readonly fileTypes: TypeSet
  /** The files of a snapshot, by type. */
  readonly files?: ReadonlyMap<number, readonly Labelled[]>
  /** The processes of a snapshot: under `control`, the only victims. */
  readonly processes?: readonly Labelled[]
  /** The types of the programs that run whatever they are given. */
  readonly interpreters: readonly number[]
  readonly mostExploits?: number
  /** The types that take no step. */
  readonly trusted?: readonly string[]
  readonly steps?: AddedSteps
  readonly excludedCommands: readonly string[]
  /** Whether only steps count that can be taken in the usual way, by a process that lives on. */
  readonly isUsualOnly?: boolean
  readonly warnings: readonly string[]
  /** Those of the question's snapshot. */
  readonly gaps: readonly Gap[]
}

/** Added steps are steps of `control`, so with them that is the default. */
export function semanticsOf({ steps }: RuleIndex, { semantics }: Question): Scenario['semantics'] {
  return semantics ?? (steps ? 'control' : 'kernel')
}

/** `from` has the last word on where to start; the snapshot then gives only the files and the victims. */
export function resolveScenario(whole: RuleIndex, question: Question, { needsStart = true } = {}): Scenario {
  const index = withoutRules(withRules(whole, question.addRules), question.cutRules)
  const { db } = index
  const { steps } = whole
  const { exclude = [], trust = [], from, interpreters = [], maxExploits } = question
  const semantics = semanticsOf(whole, question)
  if (semantics !== 'control' && steps)
    throw new InputError(
      `Only the control semantics follows added steps, so an answer under ${semantics} would pass over ${listed(steps.commands)}. Ask with --semantics control, or leave the .acm files out.`,
    )
  if (semantics !== 'control' && trust.length > 0)
    throw new InputError('Domains can be trusted only under the control semantics. Add --semantics control.')
  if (semantics !== 'control' && (maxExploits !== undefined || interpreters.length > 0))
    throw new InputError('Exploits and interpreters count only under the control semantics. Add --semantics control.')
  const given = findBooleans(db, question.bools)
  const anyBooleans = semantics === 'types' || question.booleans === 'any'
  const present = presentTypes(index, exclude, steps?.commands)
  const snapshot = question.snapshot === undefined ? undefined : parseSnapshot(db, question.snapshot)
  const files = snapshot?.files && groupBy(snapshot.files, ({ context }) => context.type)
  const warnings = [...(snapshot?.warnings ?? []), ...cutWarnings(index)]

  let origins: Origin[]
  if (from !== undefined) origins = alternativesIn(from).flatMap((each) => originsOf(index, each, semantics, warnings))
  else if (!needsStart) origins = []
  else if (snapshot?.processes.length)
    origins = snapshot.processes.map((each) => ({ ...each, type: each.context.type }))
  else if (snapshot)
    throw new InputError('The snapshot lists no process. Add the output of ps -eZ, or give a context to start from.')
  else throw new InputError('Say where to start: a context or a type (--from), or a snapshot of running processes.')
  origins = origins.filter(({ type }) => present.has(type))
  if (needsStart && origins.length === 0)
    throw new InputError(`Nothing is left to start from: ${from ?? 'every process'} is excluded.`)

  return {
    index,
    semantics,
    booleans: new Booleans(db, given, (boolean) => anyBooleans && !given.has(boolean)),
    origins,
    present,
    fileTypes: files ? index.setOf([...files.keys()].filter((type) => present.has(type))) : present,
    files,
    processes: snapshot?.processes.length ? snapshot.processes : undefined,
    interpreters: distinct([
      ...conventionalInterpreters(db),
      ...interpreters.flatMap((name) => typesNamed(index, name)),
    ]),
    mostExploits: maxExploits,
    trusted: distinct(trust.flatMap((name) => typesNamed(index, name))).map((type) => nameOf(db.types, type)),
    steps,
    excludedCommands: [...COMMANDS, ...(steps?.commands ?? [])].filter(
      (command) => exclude.includes(command) && !db.types.byName.has(command),
    ),
    warnings,
    gaps: snapshot?.gaps ?? [],
  }
}

/** The policy as it is stored, with the kernel's own process where the policy gives it a valid context. */
export function bootScenario(index: RuleIndex): Scenario {
  const { db } = index
  const context = initialContext(db, 'kernel')
  return {
    index,
    semantics: 'kernel',
    booleans: new Booleans(db, NO_CHOICE, () => false),
    origins: context ? [{ name: 'kernel', type: context.type, context }] : [],
    present: index.allTypes(),
    fileTypes: index.allTypes(),
    interpreters: [],
    excludedCommands: [],
    warnings: [],
    gaps: [],
  }
}

/** The types that a type, alias or attribute stands for. */
export function typesNamed(index: RuleIndex, name: string): readonly number[] {
  const types = index.members(findSymbol(index.db.types, 'type or attribute', name).value)
  if (types.length === 0) throw new InputError(`No type has the attribute ${name} in this compiled policy.`)
  return types
}

export function presentTypes(index: RuleIndex, exclude: readonly string[], added: readonly string[] = []): TypeSet {
  const commands = [...COMMANDS, ...added]
  const { types } = index.db
  const gone = exclude.flatMap((name) => {
    const type = types.byName.get(name)
    if (type || commands.includes(name)) return type ? index.members(type.value) : []
    throw unknownName('There is no type, attribute or command', name, [...types.byName.keys(), ...commands])
  })
  const goneSet = index.setOf(gone)
  return gone.length === 0
    ? index.allTypes()
    : index.setOf(
        index
          .allTypes()
          .values()
          .filter((type) => !goneSet.has(type)),
      )
}

function originsOf(index: RuleIndex, from: string, semantics: Scenario['semantics'], warnings: string[]): Origin[] {
  const { db } = index
  if (from.includes(':')) {
    if (semantics === 'types') return [{ type: typeOfContext(db, from, warnings) }]
    const context = parseContext(db, from)
    return [{ type: context.type, context }]
  }
  const types = typesNamed(index, from)
  const domains = semantics === 'types' ? types : types.filter((type) => usualContexts(db, type).length > 0)
  if (domains.length === 0) {
    warnings.push(
      `No user has a role that may run ${from}, so a process is not meant to be in it. It is taken to be in object_r.`,
    )
  }
  const isMember = db.types.byName.get(from)?.isAttribute
  return (domains.length > 0 ? domains : types).map((type) => ({ type, isMember }))
}

/** Only the type counts under `types`, so a fault in the rest of the context does not stop the question. */
function typeOfContext(db: PolicyDb, text: string, warnings: string[]): number {
  try {
    return parseContext(db, text).type
  } catch (error) {
    const type = db.types.byName.get(text.split(':')[2] ?? '')
    if (!(error instanceof InputError) || !type || type.isAttribute) throw error
    warnings.push(`${error.message} Only its type is used here.`)
    return type.value
  }
}
