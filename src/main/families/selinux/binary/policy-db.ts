import type { Bitmap } from './bitmap'

/** A compiled policy. Symbols are known by the values that the file gives them, which start at 1. */
export interface PolicyDb extends Symbols, Labelling {
  readonly version: number
  readonly isAndroid6: boolean
  readonly mls: boolean
  readonly handleUnknown: 'deny' | 'reject' | 'allow'
  /** Numbered from 0, as the kernel does. */
  readonly capabilities: readonly number[]
  readonly permissive: ReadonlySet<number>
  readonly rules: RuleTable
  readonly conditions: readonly Condition[]
  /** Whether each branch that has rules is stored as switched on. A kernel goes by that until a boolean is set. */
  readonly storedBranches: ReadonlyMap<Guard, boolean>
  readonly roleTransitions: readonly RoleTransition[]
  readonly roleAllows: readonly { readonly from: number; readonly to: number }[]
  readonly typeCount: number
  rangeTransitions(): readonly RangeTransition[]
  nameTransitions(): Iterable<NameTransition>
  /** The type itself and its attributes: the keys under which rules can name it. */
  keysOf(type: number): readonly number[]
  /** The types of each attribute, by its value. */
  listMembers(): (number[] | undefined)[]
  /** The enabled modules by name, where the policy was built from those of a module store. */
  modules?(): ReadonlyMap<string, StoredModule>
}

export interface StoredModule {
  /** The types that it declares. */
  readonly types: readonly string[]
  /** The modules that would not build without it. */
  readonly neededBy: readonly string[]
}

export interface Labelling {
  /** The contexts of the first process, of the security server, and of whatever has no valid label. */
  readonly initialContexts: Partial<Record<'kernel' | 'security' | 'unlabeled', StoredContext>>
  /** The types that `genfscon` rules give, by the name of the file system. */
  readonly genfsTypes: ReadonlyMap<string, readonly number[]>
  /** Every statement that labels objects: ports, nodes, file systems and the like. */
  readonly labels: readonly ObjectLabel[]
}

export interface ObjectLabel {
  /** The statement up to its contexts: `portcon tcp 80`. */
  readonly subject: string
  readonly contexts: readonly StoredContext[]
}

export interface Symbols {
  readonly classes: SymbolTable<ObjectClass>
  readonly roles: SymbolTable<Role>
  /** Types and attributes. */
  readonly types: SymbolTable<Type>
  readonly users: SymbolTable<User>
  readonly booleans: SymbolTable<PolicyBoolean>
  readonly sensitivities: SymbolTable<Sensitivity>
  readonly categories: SymbolTable<Named>
}

export interface Named {
  readonly name: string
  readonly value: number
}

export interface SymbolTable<T extends Named> {
  /** The highest value. Some lower ones may be unused. */
  readonly size: number
  /** In order of value, without aliases. */
  readonly all: readonly T[]
  readonly byValue: readonly (T | undefined)[]
  /** Aliases included. */
  readonly byName: ReadonlyMap<string, T>
}

export function nameOf(table: SymbolTable<Named>, value: number): string {
  return table.byValue[value]?.name ?? `#${value}`
}

export interface ObjectClass extends Named {
  /** The bit of each permission, inherited ones included. */
  readonly permissions: ReadonlyMap<string, number>
  readonly constraints: readonly Constraint[]
  readonly defaultUser?: 'source' | 'target'
  readonly defaultRole?: 'source' | 'target'
  readonly defaultType?: 'source' | 'target'
  readonly defaultRange?: DefaultRange
}

export type DefaultRange = `${'source' | 'target'} ${'low' | 'high' | 'low-high'}` | 'glblub'

export interface Constraint {
  readonly permissions: number
  readonly expression: ConstraintExpression
}

export type ContextPart = 'user' | 'role' | 'type'
export type Comparison = '==' | '!=' | 'dom' | 'domby' | 'incomp'
export type LevelName = 'l1' | 'h1' | 'l2' | 'h2'

export type ConstraintExpression =
  | { readonly kind: 'not'; readonly body: ConstraintExpression }
  | { readonly kind: 'and' | 'or'; readonly left: ConstraintExpression; readonly right: ConstraintExpression }
  | { readonly kind: 'parts'; readonly part: ContextPart; readonly comparison: Comparison }
  | { readonly kind: 'levels'; readonly left: LevelName; readonly right: LevelName; readonly comparison: Comparison }
  | {
      readonly kind: 'names'
      readonly part: ContextPart
      readonly ofTarget: boolean
      readonly comparison: Comparison
      readonly names: Bitmap
      /** The types and attributes as the author wrote them, from version 29. */
      readonly written?: Bitmap
    }

/** The role of objects. Any user and type may go with it. */
export const OBJECT_ROLE = 1

export interface Role extends Named {
  readonly dominates: Bitmap
  readonly types: Bitmap
}

export interface Type extends Named {
  readonly isAttribute: boolean
  /** The type that bounds this one, or 0. */
  readonly bounds: number
}

export interface User extends Named {
  readonly roles: Bitmap
  readonly range: StoredRange
  readonly defaultLevel: StoredLevel
}

export interface PolicyBoolean extends Named {
  readonly state: boolean
}

export interface Sensitivity extends Named {
  readonly categories: Bitmap
}

export interface StoredLevel {
  readonly sensitivity: number
  readonly categories: Bitmap
}

export interface StoredRange {
  readonly low: StoredLevel
  readonly high: StoredLevel
}

export interface StoredContext {
  readonly user: number
  readonly role: number
  readonly type: number
  readonly range: StoredRange
}

export const RULE_KINDS = {
  allow: 0x1,
  auditallow: 0x2,
  dontaudit: 0x4,
  type_transition: 0x10,
  type_member: 0x20,
  type_change: 0x40,
  allowxperm: 0x100,
  auditallowxperm: 0x200,
  dontauditxperm: 0x400,
} as const

export const TYPE_RULES = 0x70
export const EXTENDED_RULES = 0x700

/** The type enforcement rules, a column for each field. A rule is an index into them. */
export interface RuleTable {
  readonly count: number
  readonly source: Uint16Array
  readonly target: Uint16Array
  readonly objectClass: Uint16Array
  readonly kind: Uint16Array
  /** Permission bits, the new type, or an index into `extended`. */
  readonly data: Int32Array
  readonly guard: Int32Array
  readonly extended: readonly ExtendedPermissions[]
  /** The rules of one kind and class that have this type or attribute as their source. */
  find(kind: number, source: number, objectClass: number): number[]
}

export interface ExtendedPermissions {
  readonly operation: 'ioctl' | 'nlmsg' | 'unknown'
  /** The high byte of the numbers whose low bytes `bits` gives. Without it, `bits` gives whole high bytes. */
  readonly driver?: number
  readonly bits: Uint8Array
}

/** A branch of a condition: twice the condition's index, plus 1 for the true branch. */
export type Guard = number
export const UNGUARDED: Guard = -1

export type BooleanOperator = '!' | '||' | '&&' | '^' | '==' | '!='

/** In postfix order. A number is a boolean's value. */
export type Condition = readonly (number | BooleanOperator)[]

interface TransitionKey {
  readonly source: number
  readonly target: number
  readonly objectClass: number
}

export interface RoleTransition extends TransitionKey {
  readonly role: number
}

export interface RangeTransition extends TransitionKey {
  /** Equal ranges are the same object. */
  readonly range: StoredRange
}

export interface NameTransition extends Omit<TransitionKey, 'source'> {
  readonly sources: readonly number[]
  readonly name: string
  readonly type: number
}
