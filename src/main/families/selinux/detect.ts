import type { Format, Part } from '../family'

const POLICY_MAGIC = 0xf97cff8c
const MODULE_MAGIC = 0xf97cff8d
const PACKAGE_MAGIC = 0xf97cff8f

const CIL_STATEMENT =
  /^\s*\(\s*(allowx?|auditallow|block\w*|boolean\w*|call|categor\w+|class\w*|common|constrain|context|default\w+|deny|dontaudit|expandtypeattribute|filecon|fsuse|genfscon|handleunknown|in|level\w*|macro|mls\w*|neverallowx?|optional|permissionx|policycap|portcon|range\w+|role\w*|selinuxuser\w*|sensitivity\w*|sid\w*|tunable\w*|type\w*|user\w*)\s/

const MAGISK_STATEMENT =
  /^((allow|deny|auditallow|dontaudit|(allow|auditallow|dontaudit)xperm|type_(transition|change|member))( +(\{[^{}\n]*\}|[\w*.-]+)){4,}|(permissive|enforce|attribute|create|type|typeattribute|attradd)( +(\{[^{}\n]*\}|[\w*.-]+)){1,2}|genfscon( +\S+){3})[ \t]*(#.*)?(\n|$)/

const CUT_STATEMENT =
  /^(remove +(allow|permission|permissive|type|typeattribute|module|(type|role|range)_transition) +\S|setsebool +[\w.-]+( *= *| +)\w+ *;? *(#|\n|$))/

function magicOf(bytes: Uint8Array): number | undefined {
  return bytes.length < 4 ? undefined : new DataView(bytes.buffer, bytes.byteOffset, 4).getUint32(0, true)
}

export function isCompiledPolicy(bytes: Uint8Array): boolean {
  return magicOf(bytes) === POLICY_MAGIC
}

export function isPackage(bytes: Uint8Array): boolean {
  return magicOf(bytes) === PACKAGE_MAGIC
}

/** A compiled `.mod` or `.pp`. */
export function isPolicyModule(bytes: Uint8Array): boolean {
  const magic = magicOf(bytes)
  return magic === MODULE_MAGIC || magic === PACKAGE_MAGIC
}

/** `module` is a `.te` file, `magisk` a `sepolicy.rule`, and `cuts` a saved fix. None is a policy by itself. */
export function sourceLanguage(text: string): 'cil' | 'conf' | 'module' | 'magisk' | 'cuts' | undefined {
  const start = firstStatement(text)
  if (CIL_STATEMENT.test(start)) return 'cil'
  if (CUT_STATEMENT.test(start)) return 'cuts'
  if (/^class\s+[\w.-]+\s/.test(start)) return 'conf'
  const module = /^(policy_module\s*\(|module\s+[\w.-]+\s+[\d.]+\s*;|(gen_)?require\s*[({])/
  const rule =
    /^(type|typeattribute|attribute|allow|dontaudit|auditallow|neverallow|type_transition|permissive)\s+[^;=]+;/
  if (module.test(start)) return 'module'
  // Its statements end with the line, and have neither colon nor semicolon.
  if (MAGISK_STATEMENT.test(start)) return 'magisk'
  return rule.test(start) ? 'module' : undefined
}

/** The start of the text after blank lines and the comments of either language. */
function firstStatement(text: string): string {
  const filler = /\s+|[;#][^\r\n]*/y
  let at = 0
  while (filler.test(text)) at = filler.lastIndex
  return text.slice(at, at + 2000).replaceAll('\t', ' ')
}

export const FORMATS = {
  compiled: { name: 'a compiled SELinux policy', isWhole: true, matchesBytes: isCompiledPolicy },
  cil: {
    name: 'CIL',
    outranksTables: true,
    hasBlankParts: true,
    matchesText: (text) => sourceLanguage(text) === 'cil',
  },
  conf: { name: 'a policy.conf', isWhole: true, matchesText: (text) => sourceLanguage(text) === 'conf' },
  package: { name: 'a compiled SELinux module', matchesBytes: isPolicyModule },
  module: { name: 'an SELinux module', outranksTables: true, matchesText: (text) => sourceLanguage(text) === 'module' },
  magisk: {
    name: "Magisk's SELinux rules",
    outranksTables: true,
    matchesText: (text) => sourceLanguage(text) === 'magisk',
  },
  cuts: {
    name: 'a list of SELinux cuts',
    outranksTables: true,
    matchesText: (text) => sourceLanguage(text) === 'cuts',
  },
} satisfies Record<string, Format>

/** A package starts with the offsets of its sections, and the first of those is a module, which says if it is the base. */
function isBasePackage(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 128)).includes('SE Linux Module\x01\0\0\0', 0, 'latin1')
}

/** Every whole policy has initial security identifiers, and no module does. */
export function isAddition(parts: readonly Part[]): boolean {
  return !parts.some(
    ({ format, file, text }) =>
      format.isWhole ||
      (format === FORMATS.cil && /\(\s*sid(order)?\s/.test(text)) ||
      (format === FORMATS.package && isBasePackage(file.bytes)),
  )
}

export const LOOKALIKES = [
  [
    /\bavc: +(denied|granted) +\{|^type=\w+ msg=audit\(/m,
    'an audit log, not a policy. To see what allowing its denials would open, make a module with `audit2allow -M local -i LOG`, and run `leakpath diff POLICY --with local.te`',
  ],
  [/^[^\n]{0,80}\b\w+:\w+:\w+:s\d/m, 'a listing of SELinux contexts, not a policy or a model. It goes to --snapshot'],
] as const
