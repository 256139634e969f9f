// CIL's `deny`: a permission goes from every allow rule that grants it between some types, in any branch of any condition.
// As in libsepol (cil_deny.c), a rule that covers more is split into rules for the rest, with attributes of their own.

import { InputError } from '../../../../shared/api/input-error'
import { MAX_SYMBOLS } from '../../../../shared/families/selinux/limits'
import { groupBy } from '../../collections'
import { RuleDraft } from '../additions/rule-draft'
import { type Guard, nameOf, type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import { printPermissions } from '../rules/print'
import { type Group, typesOf, withAttributes } from './memberships'

/** For each source: itself, every type but itself, or the other sources. */
export const RELATIVE_TARGETS = ['self', 'notself', 'other'] as const

export interface Denial {
  readonly sources: Group
  readonly targets: Group | (typeof RELATIVE_TARGETS)[number]
  readonly objectClass: number
  readonly bits: number
}

/** A part of what one allow rule grants. */
interface Piece {
  readonly sources: Group
  readonly targets: Group
  readonly bits: number
}

interface Denied {
  readonly before: PolicyDb
  readonly denials: readonly Denial[]
  /** The rule that each added rule is a piece of. */
  readonly origins: ReadonlyMap<number, number>
}

const denied = new WeakMap<PolicyDb, Denied>()

/** The policy as it is before its denials. They come last, so other cuts are made in this one. */
export function undenied(db: PolicyDb): PolicyDb {
  return denied.get(db)?.before ?? db
}

export function denialsOf(db: PolicyDb): readonly Denial[] {
  return denied.get(db)?.denials ?? []
}

/** The rule of `undenied(db)` that a rule is, or is a piece of. */
export function originOf(db: PolicyDb, rule: number): number {
  return denied.get(db)?.origins.get(rule) ?? rule
}

/** Whether the denials leave anything of these permissions of a rule of `undenied(db)`. */
export function isLeftOf(db: PolicyDb, rule: number, bits: number): boolean {
  const pieces = [...(denied.get(db)?.origins ?? [])].flatMap(([piece, origin]) => (origin === rule ? piece : []))
  return [rule, ...pieces].some((each) => ((db.rules.data[each] as number) & bits) !== 0)
}

/** Whether the attribute stands for what a denial left of another, and so has no name that a policy could use. */
export function isRemainder(db: PolicyDb, key: number): boolean {
  return nameOf(db.types, key).startsWith('{ ')
}

export function groupOf(db: PolicyDb, key: number): Group {
  return { name: nameOf(db.types, key), types: typesOf(db, key) }
}

export function printDenial(db: PolicyDb, { sources, targets, objectClass, bits }: Denial): string {
  const target = typeof targets === 'object' ? targets.name : targets
  const permissions = printPermissions(db.classes.byValue[objectClass], bits)
  return `deny ${sources.name} ${target}:${nameOf(db.classes, objectClass)} ${permissions};`
}

/** The rules from which the denial would take something. */
export function rulesDenied(db: PolicyDb, denial: Denial): number[] {
  const deny = denying(db, denial)
  return rulesMeeting(db, denial).filter((rule) => deny(pieceOf(db, rule)) !== undefined)
}

/** `before` has no denials of its own. */
export function withDenials(before: PolicyDb, denials: readonly Denial[]): PolicyDb {
  if (denials.length === 0) return before
  const split = new Map<number, Piece[]>()
  for (const denial of denials) {
    const deny = denying(before, denial)
    for (const rule of rulesMeeting(before, denial)) {
      const pieces = split.get(rule) ?? [pieceOf(before, rule)]
      const rests = pieces.map(deny)
      if (rests.every((rest) => rest === undefined)) continue
      split.set(
        rule,
        pieces.flatMap((piece, at) => rests[at] ?? piece),
      )
    }
  }

  const fresh = new Map<string, Group & { key: number }>()
  const keyOf = (group: Group): number => {
    if (group.types.length === 1) return group.types[0] as number
    const stored = before.types.byName.get(group.name)?.value
    const known = stored === undefined ? fresh.get(group.name) : { key: stored, types: typesOf(before, stored) }
    // A denial keeps the members that its attribute had when it was made, so one name may stand for two sets.
    if (known) return `${known.types}` === `${group.types}` ? known.key : keyOf({ ...group, name: `{ ${group.name} }` })
    const key = before.types.size + fresh.size + 1
    if (key > MAX_SYMBOLS) throw new InputError(`A policy may have up to ${MAX_SYMBOLS} types and attributes.`)
    fresh.set(group.name, { ...group, key })
    return key
  }
  const { rules } = before
  const draft = new RuleDraft(rules)
  const origins = new Map<number, number>()
  for (const [rule, pieces] of split) {
    const [sources, targets] = [rules.source[rule], rules.target[rule]].map((key) => nameOf(before.types, key ?? 0))
    const whole = pieces.find((piece) => piece.sources.name === sources && piece.targets.name === targets)
    draft.set(rule, whole?.bits ?? 0)
    const [objectClass, guard] = [rules.objectClass[rule] as number, rules.guard[rule] as Guard]
    for (const piece of pieces.filter((each) => each !== whole)) {
      const [source, target] = [keyOf(piece.sources), keyOf(piece.targets)]
      origins.set(draft.append({ kind: RULE_KINDS.allow, source, target, objectClass, guard }, piece.bits), rule)
    }
  }
  const after = { ...withAttributes(before, [...fresh.values()]), rules: draft.finish() }
  denied.set(after, { before, denials, origins })
  return after
}

function pieceOf(db: PolicyDb, rule: number): Piece {
  const { source, target, data } = db.rules
  return {
    sources: groupOf(db, source[rule] as number),
    targets: groupOf(db, target[rule] as number),
    bits: data[rule] as number,
  }
}

/** The allow rules that give one of the denial's sources one of its permissions, on any target. */
function rulesMeeting(db: PolicyDb, { sources, objectClass, bits }: Denial): number[] {
  return [...new Set(sources.types.flatMap((type) => db.keysOf(type)))]
    .flatMap((key) => db.rules.find(RULE_KINDS.allow, key, objectClass))
    .filter((rule) => ((db.rules.data[rule] as number) & bits) !== 0)
}

/** Written as policy.conf would: `{ domain -user_t }`. */
function less(group: Group, name: string, isGone: (type: number) => boolean): Group {
  const start = group.name.startsWith('{ ') ? group.name.slice(0, -2) : `{ ${group.name}`
  return { name: `${start} -${name} }`, types: group.types.filter((type) => !isGone(type)) }
}

/** Gives what the denial leaves of a piece, or nothing where it does not touch it. */
function denying(db: PolicyDb, denial: Denial): (piece: Piece) => Piece[] | undefined {
  const { sources: from, targets: to } = denial
  const sources = new Set(from.types)
  const targets = new Set(typeof to === 'object' ? to.types : [])
  const isSource = (type: number): boolean => sources.has(type)
  const isDenied = (source: number, target: number): boolean => {
    if (typeof to === 'object') return targets.has(target)
    return to === 'self' ? source === target : source !== target && (to === 'notself' || isSource(target))
  }
  const targetsLeft = (source: number, all: Group): Group[] => {
    if (typeof to === 'object') return [less(all, to.name, (target) => targets.has(target))]
    if (to === 'self') return [less(all, nameOf(db.types, source), (target) => target === source)]
    const itself = all.types.includes(source) ? [groupOf(db, source)] : []
    return to === 'other' ? [...itself, less(all, from.name, isSource)] : itself
  }
  const grouped = (types: readonly number[], all: Group): Group[] => {
    if (types.length === all.types.length) return [all]
    return types.length === sources.size ? [from] : types.map((type) => groupOf(db, type))
  }

  return (piece) => {
    const bits = piece.bits & denial.bits
    const met = bits === 0 ? [] : piece.sources.types.filter(isSource)
    const isHit = (source: number): boolean => piece.targets.types.some((target) => isDenied(source, target))
    // Sources that lose the same targets stay together.
    const alike = typeof to === 'object' && met.length > 0 ? [met] : met.map((type) => [type])
    const hit = groupBy(alike, ([source]) => isHit(source as number))
    if (!hit.has(true)) return undefined
    const pieces = [
      { ...piece, bits: piece.bits & ~bits },
      { sources: less(piece.sources, from.name, isSource), targets: piece.targets, bits },
      ...[...hit].flatMap(([isCut, lists]) =>
        lists.flatMap((types) => {
          const left = isCut ? targetsLeft(types[0] as number, piece.targets) : [piece.targets]
          return grouped(types, piece.sources).flatMap((each) =>
            left.map((rest) => ({ sources: each, targets: rest, bits })),
          )
        }),
      ),
    ]
    return pieces.filter((each) => each.bits !== 0 && each.sources.types.length > 0 && each.targets.types.length > 0)
  }
}
