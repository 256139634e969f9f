// Limits on compiled policies.

/** Constraints are evaluated by recursion. Real ones have a few dozen terms. */
export const MAX_CONSTRAINT_TERMS = 2000
/** Rules name types and classes in 16 bits, and no real policy has more of anything else. */
export const MAX_SYMBOLS = 0xffff
export const MAX_NAME_BYTES = 0x2000
export const MAX_CONDITION_TERMS = 1000
/** The kernel refuses chains of more than four. Tools do not, so leave room. */
export const MAX_BOUNDS_DEPTH = 32
