import { InputError } from '../../../../shared/api/input-error'
import { type Condition, type Guard, type PolicyDb, UNGUARDED } from '../binary/policy-db'
import { and, not, or, type Truth } from './truth'

/** What a step asks of the booleans that are free: one guard of each list must hold. */
export type Needs = (readonly Guard[])[]

/** Values for some booleans, by the booleans' own values in the symbol table. */
export type Choice = ReadonlyMap<number, boolean>

export const NO_CHOICE: Choice = new Map()
const MAX_TRIES = 200_000

export function opposite(guard: Guard): Guard {
  return guard ^ 1
}

/** The booleans under one question. Each has a usual value, and is either held to it or free to differ. */
export class Booleans {
  /** The branches whose stored flag overrules their condition, with that flag. Only an edited file has any. */
  readonly stale = new Map<Guard, boolean>()
  private readonly conditions: readonly Truth[]

  constructor(
    private readonly db: PolicyDb,
    /** Values that replace the stored ones. */
    readonly given: Choice,
    readonly isFree: (boolean: number) => boolean,
  ) {
    this.conditions = db.conditions.map((condition) =>
      evaluate(condition, (boolean) => (isFree(boolean) ? undefined : this.usual(boolean))),
    )
    for (const [guard, isOn] of db.storedBranches) {
      if (this.holds(guard, NO_CHOICE) === isOn) continue
      const mentioned = this.mentionedBy(guard)
      // Setting a boolean makes the kernel work the flags out anew, so a free one can always switch its rules on.
      if (!mentioned.some((boolean) => given.has(boolean) || (!isOn && isFree(boolean)))) this.stale.set(guard, isOn)
    }
  }

  usual(boolean: number): boolean {
    return this.given.get(boolean) ?? this.db.booleans.byValue[boolean]?.state ?? false
  }

  /** Whether rules under this guard are in force, or `undefined` where that hangs on free booleans. */
  state(guard: Guard): Truth {
    if (guard === UNGUARDED) return true
    if (this.stale.has(guard))
      return this.guardUnder(guard, (each) => (this.isFree(each) ? undefined : this.usual(each)))
    return guard & 1 ? this.conditions[guard >> 1] : not(this.conditions[guard >> 1])
  }

  /** Whether the guard holds with the chosen values, and the usual ones for the rest. */
  holds(guard: Guard, choice: Choice): boolean {
    return this.guardUnder(guard, (boolean) => choice.get(boolean) ?? this.usual(boolean)) === true
  }

  mentionedBy(guard: Guard): number[] {
    return guard === UNGUARDED ? [] : this.conditionOf(guard).filter((term) => typeof term === 'number')
  }

  /** The booleans to which a choice gives another than their usual value. */
  departures(choice: Choice): number[] {
    return [...choice].filter(([boolean, value]) => value !== this.usual(boolean)).map(([boolean]) => boolean)
  }

  /** Values that meet all the needs at once, none departing from its usual value without cause. */
  solve(needs: Needs): Choice | undefined {
    if (needs.length === 0) return NO_CHOICE
    const choice = new Map<number, boolean>()
    const valueSoFar = (boolean: number): Truth => (this.isFree(boolean) ? choice.get(boolean) : this.usual(boolean))
    let tries = 0
    const extend = (): boolean => {
      if (++tries > MAX_TRIES) throw new InputError('The conditions of this policy are too intricate to leave free.')
      let open: Guard | undefined
      for (const guards of needs) {
        const states = guards.map((guard) => this.guardUnder(guard, valueSoFar))
        if (states.includes(true)) continue
        if (!states.includes(undefined)) return false
        open ??= guards[states.indexOf(undefined)]
      }
      if (open === undefined) return true
      const boolean = this.mentionedBy(open).find((each) => valueSoFar(each) === undefined) as number
      for (const value of [this.usual(boolean), !this.usual(boolean)]) {
        choice.set(boolean, value)
        if (extend()) return true
      }
      choice.delete(boolean)
      return false
    }
    if (!extend()) return undefined
    for (const boolean of this.departures(choice)) {
      choice.set(boolean, this.usual(boolean))
      const met = needs.every((guards) => guards.some((guard) => this.holds(guard, choice)))
      if (!met) choice.set(boolean, !this.usual(boolean))
    }
    return choice
  }

  private conditionOf(guard: Guard): Condition {
    return this.db.conditions[guard >> 1] as Condition
  }

  private guardUnder(guard: Guard, valueFor: (boolean: number) => Truth): Truth {
    if (guard === UNGUARDED) return true
    const value = evaluate(this.conditionOf(guard), valueFor)
    const isMet = guard & 1 ? value : not(value)
    const stored = this.stale.get(guard)
    if (stored === undefined) return isMet
    const isUntouched = this.mentionedBy(guard).reduce<Truth>((all, boolean) => {
      const chosen = valueFor(boolean)
      return and(all, chosen === undefined ? undefined : chosen === this.usual(boolean))
    }, true)
    return stored ? or(isMet, isUntouched) : and(isMet, not(isUntouched))
  }
}

function evaluate(condition: Condition, valueFor: (boolean: number) => Truth): Truth {
  const stack: Truth[] = []
  for (const term of condition) {
    if (typeof term === 'number') stack.push(valueFor(term))
    else if (term === '!') stack.push(not(stack.pop()))
    else {
      const b = stack.pop()
      const a = stack.pop()
      if (term === '&&') stack.push(and(a, b))
      else if (term === '||') stack.push(or(a, b))
      else stack.push(a === undefined || b === undefined ? undefined : (a === b) === (term === '=='))
    }
  }
  return stack[0]
}
