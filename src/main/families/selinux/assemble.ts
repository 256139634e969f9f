import { InputError } from '../../../shared/api/input-error'
import { joinNotes, type ReadingNotes } from '../../../shared/families/reading-notes'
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
import { subjectOf } from './compile/run-compiler'
import { decompile, moduleAsCil, refuseMacros, withRequirements } from './compile/to-cil'
import { FORMATS, isAddition } from './detect'
import { CAPABILITIES } from './rules/capabilities'
import { listed } from './rules/wording'
import { checkMappings } from './source-text/android-versions'

export interface Assembled {
  readonly db: PolicyDb
  readonly notes: Partial<ReadingNotes>
}

function read(name: string, { bytes, capabilities, ...notes }: Compiled, inherited: readonly number[] = []): Assembled {
  const db = readPolicy({ name, bytes })
  const unknown = capabilities.filter((each) => !CAPABILITIES.includes(each))
  const numbers = capabilities.map((each) => CAPABILITIES.indexOf(each)).filter((number) => number >= 0)
  const warnings =
    unknown.length > 0 ? [`Leakpath does not know the capability ${listed(unknown)} either, nor what it changes.`] : []
  return {
    db: { ...db, capabilities: [...new Set([...db.capabilities, ...numbers, ...inherited])].sort((a, b) => a - b) },
    notes: joinNotes([notes, { warnings }]),
  }
}

function filesOf(parts: readonly Part[]): Part['file'][] {
  return parts.map(({ file }) => file)
}

/** CIL files and modules that together are a whole policy. */
function fromModules(parts: readonly Part[]): Assembled {
  const compiled = cached(filesOf(parts), () => {
    const sources = parts.map((part) => moduleAsCil(part, true))
    const warnings = checkMappings(sources)
    const result = compileCil(withRequirements(sources))
    return { ...result, warnings: [...warnings, ...result.warnings] }
  })
  return read(subjectOf(filesOf(parts)), compiled)
}

function plainEdits(part: Part): PlacedEdit[] | undefined {
  const { file, format, text } = part
  return format === FORMATS.module
    ? parsePlainModule({ name: file.name, text })
    : parsePlainCil(moduleAsCil(part, true))
}

function fromWhole(whole: Part, modules: readonly Part[]): Assembled {
  const { file, format, text } = whole
  const compiled = format === FORMATS.conf ? cached([file], () => compileConf({ name: file.name, text })) : undefined
  const base = compiled ? read(file.name, compiled) : { db: readPolicy(file), notes: {} }
  if (modules.length === 0) return base
  if (!isAddition(modules)) {
    throw new InputError(
      `${file.name} is a whole policy, and so is ${subjectOf(filesOf(modules))}. Open one at a time.`,
    )
  }
  const added = {
    assumptions: [
      `Added to ${file.name}: ${listed(
        modules.map((each) => each.file.name),
        'and',
        20,
      )}.`,
    ],
  }
  const edits = modules.map(plainEdits)
  if (edits.every((each) => each !== undefined)) {
    const { db, notes } = withEdits(base.db, edits.flat())
    return { db, notes: joinNotes([base.notes, added, notes]) }
  }
  const together = cached(filesOf([whole, ...modules]), () => {
    const sources = modules.map((part) => moduleAsCil(part, base.db.mls))
    return compileCil(
      withRequirements([decompile({ name: file.name, bytes: compiled?.bytes ?? file.bytes }, base.db), ...sources]),
      true,
    )
  })
  const recompiled = read(file.name, together, base.db.capabilities)
  const { db, warnings } = withInherited(base.db, recompiled.db)
  return { db, notes: joinNotes([base.notes, added, recompiled.notes, { warnings }]) }
}

/** The files that change a policy which is whole without them. */
export function addedFiles(parts: readonly Part[]): string[] {
  const hasWhole = parts.some(({ format }) => format.isWhole)
  return parts.flatMap(({ file, format }) =>
    format === FORMATS.magisk || (hasWhole && !format.isWhole) ? file.name : [],
  )
}

/** One policy from its files. Magisk's rules come last, since on a device they patch the policy that was built. */
export function assemble(parts: readonly Part[]): Assembled {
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
  const patched = {
    assumptions: [
      `Patched as Magisk would: ${listed(
        patches.map(({ file }) => file.name),
        'and',
        20,
      )}.`,
    ],
  }
  return { db, notes: joinNotes([base.notes, patched, notes]) }
}
