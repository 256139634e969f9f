import type { Gap } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import { joinNotes, type ReadingNotes } from '../../../shared/families/reading-notes'
import type { Source } from '../../../shared/language/span'
import { lazy } from '../collections'
import { type Part, sourcesOf } from '../family'
import { withEdits } from './additions/apply'
import type { PlacedEdit } from './additions/edit'
import { withInherited } from './additions/inherited'
import { parsePlainCil } from './additions/parse-cil'
import { parseMagisk, parsePlainModule } from './additions/parse-rules'
import type { PolicyDb } from './binary/policy-db'
import { readPolicy } from './binary/read-policy'
import { cached } from './compile/cache'
import { type Compiled, compileCil, compileConf } from './compile/compile'
import { DenyStatements, DISARMED, type Version, withoutTopLevelDeny } from './compile/deny'
import { subjectOf } from './compile/run-compiler'
import { decompile, moduleAsCil, refuseMacros, withRequirements } from './compile/to-cil'
import { withCutsMade } from './cuts/apply'
import { readCutFile } from './cuts/cut-file'
import { MAY_HIDE_RULES, mayUncoverRules } from './cuts/optimised'
import { FORMATS, isAddition } from './detect'
import { isFromStore, storedModules } from './folders/stored-modules'
import { CAPABILITIES } from './rules/capabilities'
import { listed } from './rules/wording'
import { checkMappings } from './source-text/android-versions'

export interface Assembled {
  readonly db: PolicyDb
  readonly notes: Partial<ReadingNotes>
}

function unknownCapability(name: string): Gap {
  return {
    id: `capability:${name}`,
    what: `Leakpath does not know the capability ${name}, nor which of the kernel's checks it changes.`,
    remedy: 'Use a later Leakpath, or look up what the capability does.',
  }
}

function read(name: string, { bytes, capabilities, ...notes }: Compiled, inherited: readonly number[] = []): Assembled {
  const db = readPolicy({ name, bytes })
  const unknown = capabilities.filter((each) => !CAPABILITIES.includes(each))
  const numbers = capabilities.map((each) => CAPABILITIES.indexOf(each)).filter((number) => number >= 0)
  return {
    db: { ...db, capabilities: [...new Set([...db.capabilities, ...numbers, ...inherited])].sort((a, b) => a - b) },
    notes: joinNotes([notes, { gaps: unknown.map(unknownCapability) }]),
  }
}

function filesOf(parts: readonly Part[]): Part['file'][] {
  return parts.map(({ file }) => file)
}

function cilOf(parts: readonly Part[]): Source[] {
  return sourcesOf(parts.filter(({ format }) => format === FORMATS.cil))
}

/** CIL files and modules that together are a whole policy. */
function fromModules(parts: readonly Part[]): Assembled {
  const written = cilOf(parts)
  const statements = new DenyStatements(written)
  const compile = (version: Version): Assembled => {
    const compiled = cached(filesOf(parts), version.name, () => {
      const sources = parts.map((part) => version.of(moduleAsCil(part, true)))
      const gaps = checkMappings(sources)
      return { ...compileCil(withRequirements(sources)), gaps }
    })
    return read(subjectOf(filesOf(parts)), compiled)
  }
  const { db, notes } = compile(DISARMED)
  const modules = isFromStore(written) && { modules: lazy(() => storedModules(written)) }
  return { db: statements.madeIn({ ...db, ...modules }, (version) => compile(version).db), notes }
}

function plainEdits(part: Part): PlacedEdit[] | undefined {
  const { file, format, text } = part
  return format === FORMATS.module
    ? parsePlainModule({ name: file.name, text })
    : parsePlainCil(withoutTopLevelDeny(moduleAsCil(part, true)))
}

function namesOf(parts: readonly Part[]): string {
  return listed(
    parts.map(({ file }) => file.name),
    'and',
    20,
  )
}

function fromWhole(whole: Part, modules: readonly Part[]): Assembled {
  const { file, format, text } = whole
  const compiled =
    format === FORMATS.conf ? cached([file], 'whole', () => compileConf({ name: file.name, text })) : undefined
  const base = compiled ? read(file.name, compiled) : { db: readPolicy(file), notes: {} }
  if (modules.length === 0) return base
  if (!isAddition(modules)) {
    throw new InputError(
      `${file.name} is a whole policy, and so is ${subjectOf(filesOf(modules))}. Open one at a time.`,
    )
  }
  const added = { assumptions: [`Added to ${file.name}: ${namesOf(modules)}.`] }
  const statements = new DenyStatements(cilOf(modules))
  const edits = modules.map(plainEdits)
  if (edits.every((each) => each !== undefined)) {
    const { db, notes } = withEdits(base.db, edits.flat())
    return { db: statements.madeIn(db), notes: joinNotes([base.notes, added, notes]) }
  }
  const decompiled = lazy(() => decompile({ name: file.name, bytes: compiled?.bytes ?? file.bytes }, base.db))
  const compile = (version: Version): Assembled => {
    const together = cached(filesOf([whole, ...modules]), version.name, () => {
      const sources = [decompiled(), ...modules.map((part) => moduleAsCil(part, base.db.mls))]
      return compileCil(withRequirements(sources.map(version.of)), true)
    })
    return read(file.name, together, base.db.capabilities)
  }
  const recompiled = compile(DISARMED)
  const { db, gaps } = withInherited(base.db, recompiled.db)
  return {
    db: statements.madeIn(db, (version) => compile(version).db),
    notes: joinNotes([base.notes, added, recompiled.notes, { gaps }]),
  }
}

/** The files that change a policy which is whole without them. */
export function addedFiles(parts: readonly Part[]): string[] {
  const hasWhole = parts.some(({ format }) => format.isWhole)
  return parts.flatMap(({ file, format }) =>
    format === FORMATS.magisk || format === FORMATS.cuts || (hasWhole && !format.isWhole) ? file.name : [],
  )
}

/** One policy from its files. Magisk's rules patch the policy that was built, as on a device, and cuts come last. */
export function assemble(parts: readonly Part[]): Assembled {
  const lists = parts.filter(({ format }) => format === FORMATS.cuts)
  if (lists.length === 0) return build(parts)
  if (lists.length === parts.length)
    throw new InputError(
      `${subjectOf(filesOf(lists))}: this is a list of cuts, not a policy. Name the policy that it is for before it.`,
    )
  const built = build(parts.filter((part) => !lists.includes(part)))
  let { db } = built
  let isDoubtful = false
  for (const list of sourcesOf(lists)) {
    const cuts = readCutFile(db, list)
    isDoubtful ||= mayUncoverRules(built.db, cuts)
    db = withCutsMade(db, cuts)
  }
  const assumptions = [`These cuts are taken as made: ${namesOf(lists)}.`]
  return { db, notes: joinNotes([built.notes, { assumptions, warnings: isDoubtful ? [MAY_HIDE_RULES] : [] }]) }
}

function build(parts: readonly Part[]): Assembled {
  const patches = parts.filter(({ format }) => format === FORMATS.magisk)
  const whole = parts.find(({ format }) => format.isWhole)
  const modules = parts.filter((part) => part !== whole && !patches.includes(part))
  for (const part of modules) if (part.format === FORMATS.module) refuseMacros(part)
  if (isAddition(parts) && parts.every(({ format }) => format !== FORMATS.cil)) {
    throw new InputError(
      `${subjectOf(filesOf(parts))}: this is one SELinux module, not a whole policy. Name the policy that it is for before it, such as /etc/selinux/*/policy/policy.33.`,
    )
  }
  const base = whole ? fromWhole(whole, modules) : fromModules(modules)
  if (patches.length === 0) return base
  const { db, notes } = withEdits(base.db, sourcesOf(patches).flatMap(parseMagisk))
  const patched = { assumptions: [`Patched as Magisk would: ${namesOf(patches)}.`] }
  return { db, notes: joinNotes([base.notes, patched, notes]) }
}
