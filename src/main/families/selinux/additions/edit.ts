/** Names as written: a set of them, or `*` for all. */
export type Names = readonly string[]

export type Edit =
  | {
      readonly kind: 'allow' | 'deny'
      readonly sources: Names
      readonly targets: Names
      readonly classes: Names
      readonly permissions: Names
      readonly guard?: string
    }
  | {
      readonly kind: 'type_transition'
      readonly sources: Names
      readonly targets: Names
      readonly classes: Names
      readonly result: string
      readonly guard?: string
    }
  | {
      readonly kind: 'role_transition' | 'range_transition'
      readonly sources: Names
      readonly targets: Names
      readonly classes: Names
      readonly result: string
    }
  | { readonly kind: 'role_allow'; readonly sources: Names; readonly targets: Names }
  | { readonly kind: 'permissive' | 'enforce'; readonly names: Names }
  | { readonly kind: 'attribute'; readonly names: Names }
  /** `type` declares the types where they are new. */
  | { readonly kind: 'type' | 'typeattribute'; readonly names: Names; readonly attributes: Names }
  | { readonly kind: 'genfscon'; readonly fileSystem: string; readonly type: string }
  /** A statement on logging, on single ioctl numbers or on the labels of new files. No answer depends on it. */
  | { readonly kind: 'idle'; readonly keyword: string }

/** One statement that changes a compiled policy. */
export type PlacedEdit = Edit & {
  /** For messages: `local.te:4`. */
  readonly place: string
  /** Magisk goes on past a name that the policy lacks, and replaces a conflicting rule. The compilers stop. */
  readonly isLenient?: boolean
}

export const ALL = '*'
