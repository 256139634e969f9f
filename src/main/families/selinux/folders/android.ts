import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { digestOf } from '../../../input/digest'
import type { InputFile } from '../../../input/file'
import type { Choice } from '../../family'
import { isCompiledPolicy } from '../detect'
import { versionsNamedIn } from '../source-text/android-versions'
import { baseName, folderOf, textOf } from './paths'

/** In the order in which init gives them to the compiler. */
const PARTS = [
  'plat_sepolicy.cil',
  'system_ext_sepolicy.cil',
  'product_sepolicy.cil',
  'plat_pub_versioned.cil',
  'vendor_sepolicy.cil',
  'nonplat_sepolicy.cil',
  'odm_sepolicy.cil',
  'apex_sepolicy.cil',
]
const HASHES = [
  'plat_sepolicy_and_mapping.sha256',
  'system_ext_sepolicy_and_mapping.sha256',
  'product_sepolicy_and_mapping.sha256',
  'plat_and_mapping_sepolicy.cil.sha256',
]
const MAPPING = /^(?:[a-z_]+_)?(\d+\.\d+|\d{6})(?:\.compat)?\.cil$/
const GENFS = /^plat_sepolicy_genfs_(\d+)\.cil$/
/** These boot with a policy of their own. */
const OTHER_SYSTEM = /(^|\/)(recovery|microdroid|com\.android\.virt)[^/]*\//
/** Stands in for the platform's policy only on an unlocked device that boots a debug ramdisk. */
const DEBUG_POLICY = 'userdebug_plat_sepolicy.cil'

const NO_VENDOR: Gap = {
  id: 'no-vendor-policy',
  what: "There is no vendor_sepolicy.cil, so this is only the platform's part of a device's policy.",
  remedy: "Add the vendor partition's etc/selinux. To ask about the platform alone, name its files.",
}

function unknownToInit({ name, bytes }: InputFile): Gap {
  return {
    id: `file:${baseName(name)}`,
    what: `${name} is not read, since AOSP's init would not read it. The vendor's init may.`,
    remedy: 'To add it, name it after the folder.',
    digest: digestOf([bytes]),
  }
}

class Firmware {
  constructor(
    private readonly folder: string,
    readonly files: readonly InputFile[],
  ) {}

  /** A dump may have a partition twice, such as `vendor` and `system/vendor`. That is harmless while the two agree. */
  find(name: string): InputFile | undefined {
    const [first, ...copies] = this.files.filter((file) => baseName(file.name) === name)
    const rival = copies.find(({ bytes }) => Buffer.compare(bytes, (first as InputFile).bytes) !== 0)
    if (!rival) return first
    throw new InputError(
      `${this.folder} holds two files ${name} that differ: ${first?.name} and ${rival.name}. Open the folder of one system.`,
    )
  }

  firstLine(name: string): string | undefined {
    const file = this.find(name)
    return file && textOf(file).trim().split(/\s/)[0]
  }

  /** odm's goes before vendor's. */
  precompiled(): InputFile | undefined {
    const all = this.files.filter(({ name }) => baseName(name) === 'precompiled_sepolicy')
    return all.find(({ name }) => /(^|\/)odm\//.test(name)) ?? all[0]
  }

  /** It has the hashes of the other partitions' sources from when it was built, which an update may have outdated. */
  isCurrent(precompiled: InputFile): boolean {
    const pairs = HASHES.flatMap((name) => {
      const then = this.files.find((file) => file.name === `${precompiled.name}.${name}`)
      const now = this.firstLine(name)
      return then || now !== undefined ? [[then && textOf(then).trim(), now]] : []
    })
    return pairs.length > 0 && pairs.every(([then, now]) => then && then === now)
  }
}

function vendorVersion(
  folder: string,
  firmware: Firmware,
  parts: readonly InputFile[],
): { version?: string; why: string } {
  const stated = firmware.firstLine('plat_sepolicy_vers.txt')
  if (stated) return { version: stated, why: 'as plat_sepolicy_vers.txt says' }
  const vendors = parts.filter(({ name }) => !/^(plat|system_ext|product)_sepolicy/.test(baseName(name)))
  const offered = new Set(firmware.files.flatMap(({ name }) => MAPPING.exec(baseName(name))?.[1] ?? []))
  const [version, other] = [...new Set(vendors.flatMap((file) => versionsNamedIn(textOf(file))))].filter((each) =>
    offered.has(each),
  )
  if (other)
    throw new InputError(
      `${folder} has no plat_sepolicy_vers.txt, and its vendor's files name both ${version} and ${other}.`,
    )
  return { version, why: "which the vendor's files name" }
}

function chooseSources(folder: string, firmware: Firmware): Choice {
  const parts = PARTS.flatMap((name) => firmware.find(name) ?? [])
  const { version, why } = vendorVersion(folder, firmware, parts)
  const mappings = firmware.files.filter(({ name }) => version && MAPPING.exec(baseName(name))?.[1] === version)
  if (version && mappings.length === 0) {
    throw new InputError(
      `${folder} has no mapping/${version}.cil, which ties the vendor's rules to the platform's types.`,
    )
  }
  const genfs = firmware.find(`plat_sepolicy_genfs_${firmware.firstLine('genfs_labels_version.txt')}.cil`)
  const isKnown = (name: string): boolean =>
    PARTS.includes(name) || name === DEBUG_POLICY || MAPPING.test(name) || GENFS.test(name)
  const strangers = firmware.files.filter(({ name }) => name.endsWith('.cil') && !isKnown(baseName(name)))
  // On a device init reads only the names that it knows. Files that someone put together by hand are all meant.
  const isDeviceTree = parts.some(({ name }) => folderOf(name).endsWith('etc/selinux/'))
  const hasVendor = parts.some(({ name }) => /^(vendor|nonplat)_/.test(baseName(name)))
  return {
    files: [...parts, ...mappings, ...(genfs ? [genfs] : []), ...(isDeviceTree ? [] : strangers)],
    assumptions: [
      `Those are the files that Android's init compiles${version ? `, with the mapping of version ${version}, ${why}` : ''}.`,
    ],
    gaps: [...(hasVendor ? [] : [NO_VENDOR]), ...(isDeviceTree ? strangers.map(unknownToInit) : [])],
  }
}

/** Chooses as Android's init does at boot. Undefined for a folder that is not Android's. */
export function chooseAsInit(folder: string, all: readonly InputFile[]): Choice | undefined {
  const firmware = new Firmware(
    folder,
    all.filter(({ name }) => !OTHER_SYSTEM.test(name)),
  )
  const precompiled = firmware.precompiled()
  const hasSources = firmware.find('plat_sepolicy.cil') !== undefined
  if (precompiled && firmware.isCurrent(precompiled)) {
    return {
      files: [precompiled],
      assumptions: ["Android's init loads that file, since its hashes are those of the other partitions' policies."],
    }
  }
  if (hasSources) {
    const choice = chooseSources(folder, firmware)
    const hasVendor = firmware.find('vendor_sepolicy.cil') ?? firmware.find('nonplat_sepolicy.cil')
    if (!precompiled) return choice
    if (!hasVendor)
      throw new InputError(
        `${folder} lacks vendor_sepolicy.cil, and no hashes show that ${precompiled.name} is current. Name that file to open it all the same.`,
      )
    return {
      ...choice,
      assumptions: [
        ...(choice.assumptions ?? []),
        `init passes over ${precompiled.name}, since its hashes differ or are missing.`,
      ],
    }
  }
  if (precompiled) {
    return {
      files: [precompiled],
      assumptions: [
        `${precompiled.name} is current, which cannot be checked without the system partition's policy. After an update, init compiles a policy of its own.`,
      ],
    }
  }
  const monolithic = firmware.find('sepolicy')
  return monolithic && isCompiledPolicy(monolithic.bytes) ? { files: [monolithic] } : undefined
}
