import { InputError } from '../../../../shared/api/input-error'
import { namedInPart } from '../../../../shared/families/folder'
import { digestOf } from '../../../input/digest'
import type { InputFile } from '../../../input/file'
import type { Choice } from '../../family'
import { counted } from '../rules/wording'
import { baseName, textOf } from './paths'

/** STORE/modules/PRIORITY/NAME/cil, where the folder given may be any of the first three. */
const MODULE = /^(|.*?\/)??(?:modules\/)?(\d+)\/([^/]+)\/cil$/

const LOCAL_CHANGES = /(^|\/)(booleans|users)\.local$/

function hasStatements(file: InputFile): boolean {
  return /^[ \t]*[^#\s]/m.test(textOf(file))
}

/** The store that `semodule` keeps, such as `/var/lib/selinux/targeted`. */
export function chooseFromStore(folder: string, files: readonly InputFile[]): Choice | undefined {
  const found = files.flatMap((file) => {
    const [, store = '', priority, module] = MODULE.exec(file.name) ?? []
    return module ? [{ file, store, module, priority: Number(priority) }] : []
  })
  const all = [...new Set(found.map(({ store }) => store))]
  const active = all.filter((store) => !/(^|\/)(previous|tmp)\/$/.test(store))
  const [store, other] = active.length > 0 ? active : all
  if (store === undefined) return undefined
  if (other !== undefined)
    throw new InputError(`${folder} holds several module stores: ${namedInPart(active)}. Name one of them.`)

  const built = files.find(({ name }) => name === `${store}policy.kern`)
  if (built) {
    return {
      files: [built],
      assumptions: ['That is what the module store was last built into, with its local booleans, ports and users.'],
    }
  }
  const disabled = new Set(
    files
      .filter(({ name }) => name.startsWith(store) && /(^|\/)disabled\/[^/]+$/.test(name))
      .map(({ name }) => baseName(name)),
  )
  const enabled = found.filter((each) => each.store === store && !disabled.has(each.module))
  const highest = new Map(enabled.sort((a, b) => a.priority - b.priority).map(({ module, file }) => [module, file]))
  const local = files.filter(
    (file) => file.name.startsWith(store) && LOCAL_CHANGES.test(file.name) && hasStatements(file),
  )
  return {
    files: [...highest.values()],
    assumptions: [
      `Each of the ${counted(highest.size, 'enabled module')} counts at its highest priority.`,
      'The store has no policy.kern, so what semanage or setsebool -P changed is not included.',
    ],
    gaps: local.map(({ name, bytes }) => ({
      id: `file:${baseName(name)}`,
      what: `${name} has local changes to the policy, which are not read.`,
      remedy: 'Open the compiled policy of that system, which has them.',
      digest: digestOf([bytes]),
    })),
  }
}
