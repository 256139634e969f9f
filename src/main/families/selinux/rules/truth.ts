/** Three-valued logic: `undefined` is "may be either". */
export type Truth = boolean | undefined

export function not(a: Truth): Truth {
  return a === undefined ? a : !a
}

export function and(a: Truth, b: Truth): Truth {
  return a === false || b === false ? false : a && b
}

export function or(a: Truth, b: Truth): Truth {
  return not(and(not(a), not(b)))
}
