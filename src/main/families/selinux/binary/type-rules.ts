import { MAX_CONDITION_TERMS } from '../../../../shared/families/selinux/limits'
import type { Cursor } from './cursor'
import { OLD_RULE_BYTES, rewriteOldRules } from './old-rules'
import {
  type BooleanOperator,
  type Condition,
  EXTENDED_RULES,
  type ExtendedPermissions,
  type Guard,
  type RuleTable,
  type Symbols,
  TYPE_RULES,
  UNGUARDED,
} from './policy-db'
import { VERSION } from './versions'

const RULE_BYTES = 12
const KIND_OFFSET = 6
const PLAIN_RULES = 0x77
/** The compiler's note of which conditional rules were on. */
const ENABLED_FLAG = 0x8000
/** Android 6 has rule kinds of its own for whole drivers, where later policies have a byte in the rule. */
const ANDROID6_DRIVER_RULES = 0x7000
const EXTENDED_FORM = { functions: 1, drivers: 2 }
const OPERATIONS: Record<number, 'ioctl' | 'nlmsg'> = { 1: 'ioctl', 2: 'ioctl', 3: 'nlmsg' }
const OPERATORS: Record<number, BooleanOperator> = { 2: '!', 3: '||', 4: '&&', 5: '^', 6: '==', 7: '!=' }
const BOOLEAN_TERM = 1
/** A source's rules are chained in this many lists, by their class. */
const CHAINS = 16

/** Reads the unconditional rules and then the conditional ones into one table. */
export class TypeRuleReader implements RuleTable {
  count = 0
  readonly source: Uint16Array
  readonly target: Uint16Array
  readonly objectClass: Uint16Array
  readonly kind: Uint16Array
  readonly data: Int32Array
  readonly guard: Int32Array
  readonly extended: ExtendedPermissions[] = []
  readonly conditions: Condition[] = []
  readonly storedBranches = new Map<Guard, boolean>()
  /** The last plain rule of each chain, and the one before each rule, plus 1. */
  readonly lastInChain: Int32Array
  readonly previous: Int32Array

  constructor(
    private readonly cursor: Cursor,
    private readonly symbols: Symbols,
    private readonly version: number,
    private readonly isAndroid6: boolean,
  ) {
    const capacity = Math.floor(cursor.remaining / (version >= VERSION.attributesInRules ? RULE_BYTES : OLD_RULE_BYTES))
    this.source = new Uint16Array(capacity)
    this.target = new Uint16Array(capacity)
    this.objectClass = new Uint16Array(capacity)
    this.kind = new Uint16Array(capacity)
    this.data = new Int32Array(capacity)
    this.guard = new Int32Array(capacity)
    this.previous = new Int32Array(capacity)
    this.lastInChain = new Int32Array((symbols.types.size + 1) * CHAINS)

    cursor.section = 'rules'
    this.readList(UNGUARDED)
    cursor.section = 'conditional rules'
    for (let left = version >= VERSION.booleans ? cursor.count(16) : 0; left > 0; left--) {
      const index = this.conditions.push(this.readCondition()) - 1
      this.readList(index * 2 + 1)
      this.readList(index * 2)
    }
  }

  find(kind: number, source: number, objectClass: number): number[] {
    const found: number[] = []
    let rule = (this.lastInChain[source * CHAINS + (objectClass % CHAINS)] ?? 0) - 1
    for (; rule >= 0; rule = (this.previous[rule] as number) - 1) {
      if (this.objectClass[rule] === objectClass && this.kind[rule] === kind) found.push(rule)
    }
    return found.reverse()
  }

  private readList(guard: Guard): void {
    const { symbols } = this
    const cursor = this.version >= VERSION.attributesInRules ? this.cursor : rewriteOldRules(this.cursor, symbols)
    const first = this.count
    const end = first + cursor.count(RULE_BYTES)
    while (this.count < end) {
      const fitting = Math.min(end, this.count + Math.floor(cursor.remaining / RULE_BYTES))
      if (fitting === this.count) cursor.endsEarly()
      const stop = copyPlainRules(cursor.view, cursor.at, this, fitting, symbols.types.size, symbols.classes.size)
      const start = cursor.skip((stop - this.count) * RULE_BYTES)
      if (guard !== UNGUARDED) this.readFlags(guard, cursor.view, start, cursor.at)
      this.count = stop
      if (stop < fitting) this.readExtended(this.count++, guard)
    }
    this.guard.fill(guard, first, end)
  }

  private readFlags(guard: Guard, view: DataView, start: number, end: number): void {
    if (start === end) return
    const flag = view.getUint16(start + KIND_OFFSET, true) & ENABLED_FLAG
    let agree = (this.storedBranches.get(guard) ?? flag !== 0) === (flag !== 0)
    for (let at = start + KIND_OFFSET; at < end; at += RULE_BYTES)
      agree &&= (view.getUint16(at, true) & ENABLED_FLAG) === flag
    if (!agree) this.cursor.fail('only some rules of one branch of a condition are stored as switched on')
    this.storedBranches.set(guard, flag !== 0)
  }

  /** For a rule that is not a plain, sound one. Its key has been copied. */
  private readExtended(rule: number, guard: Guard): void {
    const { cursor } = this
    const { types, classes } = this.symbols
    const isDeclared = (column: Uint16Array, size: number): boolean =>
      column[rule] !== 0 && (column[rule] as number) <= size
    if (
      !isDeclared(this.source, types.size) ||
      !isDeclared(this.target, types.size) ||
      !isDeclared(this.objectClass, classes.size)
    ) {
      cursor.fail('a rule names a type or class that is not declared')
    }
    const stored = this.kind[rule] as number
    if (stored & (stored - 1)) cursor.fail('a rule is of several kinds')
    if (stored & TYPE_RULES) cursor.fail('a rule gives a type that is not declared')
    cursor.skip(8)
    const wholeDrivers = this.isAndroid6 && (stored & ANDROID6_DRIVER_RULES) !== 0
    const kind = wholeDrivers ? stored >> 4 : stored
    const since = guard === UNGUARDED ? VERSION.extendedPermissions : VERSION.conditionalExtendedPermissions
    if (!(kind & EXTENDED_RULES) || this.version < since) cursor.fail('a rule is of an unknown kind')

    const android6Form = wholeDrivers ? EXTENDED_FORM.drivers : EXTENDED_FORM.functions
    const form = this.isAndroid6 ? android6Form : cursor.view.getUint8(cursor.skip(1))
    // Later kernels may add forms. In version 30 an unknown one is the sign of Android 6's layout.
    const operation = OPERATIONS[form] ?? 'unknown'
    if (operation === 'unknown' && this.version === VERSION.extendedPermissions) {
      cursor.fail('a rule has extended permissions of an unknown kind')
    }
    const driver = cursor.view.getUint8(cursor.skip(1))
    this.kind[rule] = kind
    this.data[rule] = this.extended.length
    this.extended.push({
      operation,
      driver: form === EXTENDED_FORM.drivers ? undefined : driver,
      bits: new Uint8Array(cursor.view.buffer, cursor.view.byteOffset + cursor.skip(32), 32),
    })
  }

  private readCondition(): Condition {
    const { cursor } = this
    cursor.skip(4)
    const count = cursor.count(8)
    if (count > MAX_CONDITION_TERMS) cursor.fail(`a condition has over ${MAX_CONDITION_TERMS} terms`)
    const terms: (number | BooleanOperator)[] = []
    let depth = 0
    for (let left = count; left > 0; left--) {
      const code = cursor.u32()
      const value = cursor.u32()
      const term = code === BOOLEAN_TERM ? this.symbols.booleans.byValue[value]?.value : OPERATORS[code]
      if (term === undefined) return cursor.fail('a condition has an unknown operator or boolean')
      if (term !== '!') depth += code === BOOLEAN_TERM ? 1 : -1
      if (depth < 1) cursor.fail('a condition lacks an operand')
      terms.push(term)
    }
    return depth === 1 ? terms : cursor.fail('a condition is malformed')
  }
}

/**
 * The hot loop of opening a policy, kept small so that it is soon compiled. It fills the table from its `count`
 * on, and returns the index of the first rule that is not a sound one of twelve bytes, or `end`.
 */
function copyPlainRules(
  view: DataView,
  start: number,
  table: TypeRuleReader,
  end: number,
  types: number,
  classes: number,
): number {
  const { source, target, objectClass, kind, data, lastInChain, previous } = table
  let rule = table.count
  for (let at = start; rule < end; rule++, at += RULE_BYTES) {
    const pair = view.getInt32(at, true)
    const head = view.getInt32(at + 4, true)
    const value = view.getInt32(at + 8, true)
    const from = pair & 0xffff
    const to = pair >>> 16
    const ofClass = head & 0xffff
    const ofKind = (head >>> 16) & ~ENABLED_FLAG
    source[rule] = from
    target[rule] = to
    objectClass[rule] = ofClass
    kind[rule] = ofKind
    data[rule] = value
    if (from === 0 || from > types || to === 0 || to > types || ofClass === 0 || ofClass > classes) break
    if ((ofKind & PLAIN_RULES) === 0 || (ofKind & (ofKind - 1)) !== 0) break
    if ((ofKind & TYPE_RULES) !== 0 && (value < 1 || value > types)) break
    const chain = from * CHAINS + (ofClass % CHAINS)
    previous[rule] = lastInChain[chain] as number
    lastInChain[chain] = rule + 1
  }
  return rule
}
