/** Works out the result for each key once. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>()
  return (key) => {
    let value = known.get(key)
    if (value === undefined && !known.has(key)) {
      value = compute(key)
      known.set(key, value)
    }
    return value as V
  }
}

/** As `memoize`, and quicker, for small whole numbers. No result may be `undefined`. */
export function memoizeByNumber<V>(compute: (key: number) => V): (key: number) => V {
  let known: (V | undefined)[] = []
  return (key) => {
    const value = known[key]
    if (value !== undefined) return value
    const computed = compute(key)
    // An array with wide gaps would be kept as a hash table.
    if (key >= known.length) known = known.concat(new Array(key + 1).fill(undefined))
    known[key] = computed
    return computed
  }
}

/** As `memoize`, without keeping the keys alive. */
export function memoizeWeakly<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>()
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key))
    return known.get(key) as V
  }
}

export function lazy<V>(compute: () => V): () => V {
  let known: { value: V } | undefined
  return () => {
    known ??= { value: compute() }
    return known.value
  }
}

export { groupBy } from '../../shared/group-by'

export function distinct<V>(values: Iterable<V>): V[] {
  return [...new Set(values)]
}

const COLLATOR = new Intl.Collator('en', { numeric: true })

/** The same order on every machine, in which `user2` comes before `user10`. */
export function byName(a: string, b: string): number {
  return COLLATOR.compare(a, b) || (a < b ? -1 : Number(a > b))
}
