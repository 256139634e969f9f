// Says which files of a folder are the policy: as the system that the folder comes from would choose them.

import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { namedInPart } from '../../../../shared/families/folder'
import { digestOf } from '../../../input/digest'
import type { InputFile } from '../../../input/file'
import type { Choice } from '../../family'
import { isCompiledPolicy } from '../detect'
import { chooseAsInit } from './android'
import { chooseFromStore } from './module-store'
import { baseName, folderOf, textOf } from './paths'

const SOURCE = /\.cil(\.bz2)?$/i
const MODULE = /\.pp(\.bz2)?$/
const CONF = /(^|\/)policy\.conf$/
/** These are read to make the choice. */
const GUIDE = /(^|\/)(config|disabled\/[^/]+)$|\.(sha256|txt|local)$/
const LOOSE_MODULE = /\.te$|(^|\/)sepolicy\.rule$/

/** Of `policy.31` and `policy.33`, a system loads the later. `/etc/selinux/config` says from which of its folders. */
function chooseCompiled(folder: string, files: readonly InputFile[]): Choice | undefined {
  const compiled = files.filter(({ bytes }) => isCompiledPolicy(bytes))
  const config = files.find(({ name }) => baseName(name) === 'config')
  const inUse = config && /^\s*SELINUXTYPE\s*=\s*"?([\w.-]+)/m.exec(textOf(config))?.[1]
  const named = compiled.filter(({ name }) => name.startsWith(`${folderOf(config?.name ?? '')}${inUse}/`))
  const candidates = named.length > 0 ? named : compiled
  const last = candidates.at(-1)
  if (!last) return undefined
  const stemOf = ({ name }: InputFile): string => name.replace(/(?<=(^|\/)policy)\.\d+$/, '')
  const isRival = (file: InputFile): boolean =>
    stemOf(file) !== stemOf(last) && Buffer.compare(file.bytes, last.bytes) !== 0
  if (candidates.some(isRival)) {
    throw new InputError(
      `${folder} holds several compiled policies: ${namedInPart(candidates.map(({ name }) => name))}. Name one of them.`,
    )
  }
  const isDisabled = config && /^\s*SELINUX\s*=\s*"?(permissive|disabled)/m.exec(textOf(config))?.[1]
  if (!isDisabled) return { files: [last] }
  const what = `${config.name} sets SELinux to ${isDisabled}, so that system enforces none of this.`
  return { files: [last], gaps: [{ id: 'not-enforcing', what, remedy: 'Set SELINUX=enforcing there.' }] }
}

function unreadSources(files: readonly InputFile[]): Gap {
  return {
    id: 'unread-sources',
    what: `Taken for sources of the policy, and not read: ${namedInPart(files.map(({ name }) => name))}.`,
    remedy: 'To add one to the policy, name it after the folder.',
    digest: digestOf(files.map(({ bytes }) => bytes)),
  }
}

/** Modules beside a compiled policy may be its sources or additions to it, and a guess either way would mislead. */
function chooseLoose(folder: string, files: readonly InputFile[]): Choice {
  const named = (pattern: RegExp): InputFile[] => files.filter(({ name }) => pattern.test(name))
  const compiled = chooseCompiled(folder, files)
  const [sources, confs] = [[...named(SOURCE), ...named(MODULE)], named(CONF)]
  if (compiled && sources.length > 0) {
    throw new InputError(
      `${folder} holds both the compiled policy ${compiled.files[0]?.name} and ${namedInPart(
        sources.map(({ name }) => name),
        3,
      )}, which may be its sources or additions to it. Name the files that you mean.`,
    )
  }
  if (compiled) return compiled
  if (confs.length > 0 && sources.length === 0) return { files: confs }
  const stemOf = ({ name }: InputFile): string => baseName(name).replace(/\..*/, '')
  const built = new Set(sources.map(stemOf))
  const chosen = [...sources, ...named(LOOSE_MODULE).filter((file) => !built.has(stemOf(file)))]
  if (chosen.length === 0) throw new InputError(`${folder} is a folder with no SELinux policy in it.`)
  return { files: chosen }
}

export function choose(folder: string, files: readonly InputFile[]): Choice {
  const known = chooseAsInit(folder, files) ?? chooseFromStore(folder, files)
  const choice = known ?? chooseLoose(folder, files)
  const others = files.filter((file) => !choice.files.includes(file) && !GUIDE.test(file.name)).map(({ name }) => name)
  // Where no system's own rule decides, a policy file that is left out may well be a missing part.
  const doubtful = known ? [] : others.filter((name) => LOOSE_MODULE.test(name) || CONF.test(name))
  const unused = others.filter((name) => !doubtful.includes(name))
  return {
    files: choice.files,
    assumptions: [
      ...(choice.assumptions ?? []),
      ...(unused.length > 0 ? [`Not needed, then: ${namedInPart(unused, 4)}.`] : []),
    ],
    gaps: [
      ...(choice.gaps ?? []),
      ...(doubtful.length > 0 ? [unreadSources(files.filter(({ name }) => doubtful.includes(name)))] : []),
    ],
  }
}
