import type { Format } from '../family'

const POLICY_MAGIC = 0xf97cff8c
const MODULE_MAGIC = 0xf97cff8d
const PACKAGE_MAGIC = 0xf97cff8f

const CIL_STATEMENT =
  /^\s*\(\s*(allowx?|auditallow|block\w*|boolean\w*|call|categor\w+|class\w*|common|constrain|context|default\w+|dontaudit|expandtypeattribute|filecon|fsuse|genfscon|handleunknown|in|level\w*|macro|mls\w*|neverallowx?|optional|permissionx|policycap|portcon|range\w+|role\w*|selinuxuser\w*|sensitivity\w*|sid\w*|tunable\w*|type\w*|user\w*)\s/

function magicOf(bytes: Uint8Array): number | undefined {
  return bytes.length < 4 ? undefined : new DataView(bytes.buffer, bytes.byteOffset, 4).getUint32(0, true)
}

export function isCompiledPolicy(bytes: Uint8Array): boolean {
  return magicOf(bytes) === POLICY_MAGIC
}

/** A compiled `.mod` or `.pp`. */
export function isPolicyModule(bytes: Uint8Array): boolean {
  const magic = magicOf(bytes)
  return magic === MODULE_MAGIC || magic === PACKAGE_MAGIC
}

/** `module` is a lone `.te` file, which cannot be compiled into a policy by itself. */
export function sourceLanguage(text: string): 'cil' | 'conf' | 'module' | undefined {
  const start = firstStatement(text)
  if (CIL_STATEMENT.test(start)) return 'cil'
  if (/^class\s+[\w.-]+\s/.test(start)) return 'conf'
  const module = /^(policy_module\s*\(|module\s+[\w.-]+\s+[\d.]+\s*;|(gen_)?require\s*[({])/
  const rule = /^(type|typeattribute|attribute|allow|dontaudit|neverallow)\s+[^;=]+;/
  return module.test(start) || rule.test(start) ? 'module' : undefined
}

/** The start of the text after blank lines and the comments of either language. */
function firstStatement(text: string): string {
  const filler = /\s+|[;#][^\r\n]*/y
  let at = 0
  while (filler.test(text)) at = filler.lastIndex
  return text.slice(at, at + 500)
}

export const FORMATS = {
  compiled: { name: 'a compiled SELinux policy', isWhole: true, matchesBytes: isCompiledPolicy },
  cil: {
    name: 'CIL',
    outranksTables: true,
    hasBlankParts: true,
    matchesText: (text) => sourceLanguage(text) === 'cil',
  },
  conf: { name: 'a policy.conf', matchesText: (text) => sourceLanguage(text) === 'conf' },
  module: {
    name: 'one SELinux module, not a whole policy',
    matchesBytes: isPolicyModule,
    matchesText: (text) => sourceLanguage(text) === 'module',
    refusal: 'Open the policy that it is installed in, such as /etc/selinux/*/policy/policy.33',
  },
} satisfies Record<string, Format>

export const LOOKALIKES = [
  [/^[^\n]{0,80}\b\w+:\w+:\w+:s\d/m, 'a listing of SELinux contexts, not a policy or a model. It goes to --snapshot'],
] as const
