import { InputError } from '../../../../shared/api/input-error'
import type { InputFile } from '../../../input/file'
import { isCompiledPolicy, isPolicyModule } from '../detect'
import { readAttributeMap } from './attribute-map'
import { readBitmap, skipBitmap } from './bitmap'
import { Cursor } from './cursor'
import { objectListCount, readLabelling } from './labelling'
import type { PolicyDb } from './policy-db'
import { readSymbols, symbolTableCount } from './symbols'
import { readRoleAllows, readRoleTransitions, skipNameTransitions, skipRangeTransitions } from './transitions'
import { TypeRuleReader } from './type-rules'
import { VERSION } from './versions'

const CONFIG = { mls: 1, rejectUnknown: 2, allowUnknown: 4 }

export function readPolicy(file: InputFile): PolicyDb {
  const cursor = new Cursor(file.name, file.bytes)
  const version = readVersion(cursor, file.bytes)
  const body = cursor.at
  try {
    return readBody(cursor, version, false)
  } catch (error) {
    if (!(error instanceof InputError) || version !== VERSION.extendedPermissions) throw error
    // Nothing in the header marks Android 6's layout, so it shows only in that the usual one fails.
    const second = cursor.fork(body)
    try {
      return readBody(second, version, true)
    } catch (secondError) {
      throw second.at > cursor.at ? secondError : error
    }
  }
}

function readVersion(cursor: Cursor, bytes: Uint8Array): number {
  if (bytes.length === 0) cursor.refuse('the file is empty')
  if (isPolicyModule(bytes)) {
    cursor.refuse('this is one policy module. Open the whole policy, such as /etc/selinux/*/policy/policy.33')
  }
  if (!isCompiledPolicy(bytes)) cursor.refuse('this is not a compiled SELinux policy')
  cursor.skip(4)
  const platform = cursor.name(cursor.u32())
  if (platform === 'XenFlask') cursor.refuse('this is a policy for the Xen hypervisor, not for SELinux')
  if (platform !== 'SE Linux') cursor.fail('it does not name SELinux as its platform')
  const version = cursor.u32()
  if (version < VERSION.oldest || version > VERSION.newest) {
    cursor.refuse(`policy version ${version} is not supported, only ${VERSION.oldest} to ${VERSION.newest}`)
  }
  return version
}

function readBody(cursor: Cursor, version: number, isAndroid6: boolean): PolicyDb {
  const config = cursor.u32()
  if (cursor.u32() !== symbolTableCount(version) || cursor.u32() !== objectListCount(version)) {
    cursor.fail(`its number of tables is wrong for version ${version}`)
  }
  const capabilities = version >= VERSION.capabilities ? readBitNumbers(cursor) : []
  const permissive = version >= VERSION.permissive ? readBitNumbers(cursor) : []
  if (version >= VERSION.neverAudit) skipBitmap(cursor)

  const symbols = readSymbols(cursor, version)
  const rules = new TypeRuleReader(cursor, symbols, version, isAndroid6)
  const isType = (value: number): boolean => symbols.types.byValue[value]?.isAttribute === false
  return {
    ...symbols,
    version,
    isAndroid6,
    mls: (config & CONFIG.mls) !== 0,
    handleUnknown: config & CONFIG.allowUnknown ? 'allow' : config & CONFIG.rejectUnknown ? 'reject' : 'deny',
    capabilities,
    permissive: new Set(permissive.filter(isType)),
    typeCount: symbols.types.all.filter((type) => !type.isAttribute).length,
    rules,
    conditions: rules.conditions,
    storedBranches: rules.storedBranches,
    roleTransitions: readRoleTransitions(cursor, symbols, version),
    roleAllows: readRoleAllows(cursor, symbols),
    nameTransitions: skipNameTransitions(cursor, version),
    ...readLabelling(cursor, symbols, version),
    rangeTransitions: skipRangeTransitions(cursor, symbols, version),
    ...readAttributeMap(cursor, symbols.types, version),
  }
}

/** For the two bitmaps in which bit n stands for n itself. */
function readBitNumbers(cursor: Cursor): number[] {
  return readBitmap(cursor)
    .values()
    .map((value) => value - 1)
}
