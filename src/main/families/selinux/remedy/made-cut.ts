import type { Cut } from '../../../../shared/api/repair'
import { nameOf, type PolicyDb } from '../binary/policy-db'
import { undenied } from '../cuts/denials'
import type { ResolvedCut } from '../cuts/resolve'

/** A boolean or a rule, and what it names in the policy. */
export interface MadeCut {
  readonly cut: Cut
  readonly resolved: ResolvedCut
}

/** The permissions that a cut takes, by name. */
export interface Access {
  readonly source: string
  /** It may be `self`. */
  readonly target: string
  readonly className: string
  readonly permissions: readonly string[]
}

/** A compiled policy may have any bytes for a name, and others would be read as more than a name. */
export function isPlainName(name: string): boolean {
  return /^\w[\w.-]*$/.test(name)
}

/** Nothing for a cut that is not of permissions. */
export function accessOf(whole: PolicyDb, cut: ResolvedCut): Access | undefined {
  const db = undenied(whole)
  const named = (source: string, target: string, objectClass: number, bits: number): Access => ({
    source,
    target,
    className: nameOf(db.classes, objectClass),
    permissions: [...(db.classes.byValue[objectClass]?.permissions ?? [])].flatMap(([name, bit]) =>
      bit & bits ? name : [],
    ),
  })
  if (cut.kind === 'permission') {
    const { sources, targets, objectClass, bits } = cut.denial
    return named(sources.name, typeof targets === 'object' ? targets.name : targets, objectClass, bits)
  }
  if (cut.kind !== 'allow') return undefined
  const rule = cut.rules[0] as number
  const { source, target, objectClass } = db.rules
  const type = (key = 0): string => nameOf(db.types, key)
  return named(type(source[rule]), type(target[rule]), objectClass[rule] as number, cut.bits)
}
