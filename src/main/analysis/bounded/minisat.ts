import { type Context, createContext, Script } from 'node:vm'
import source from 'logic-solver/minisat.js?raw'
import type { Budget } from '../core/budget'

/** A variable's number, from 1, or its negation. */
export type SatLiteral = number

/** What the Emscripten build of MiniSat exports. */
interface Native {
  readonly HEAP8: Int8Array
  readonly HEAP32: Int32Array
  _createTheSolver(): void
  _malloc(bytes: number): number
  _ensureVar(variable: number): void
  _addClause(pointer: number): number
  _solveAssuming(variable: number): number
  _getSolution(): number
}

/** The build has a heap of 64 MB that cannot grow, and half of it is left for learnt clauses. */
const MOST_LITERALS = 1_200_000
const LONGEST_CLAUSE = 65_536

/** The solver ran out of its heap or its turn, and is of no more use. */
export class SolverGaveUp extends Error {
  constructor(readonly isTooLarge: boolean) {
    super('The SAT solver gave up')
  }
}

let instantiate: (() => Native) | undefined

/** It is kept as text, so that a run that does not need it does not pay for it, and so that it cannot print. */
function loadMiniSat(): Native {
  instantiate ??= new Script(`(function (console, module) { ${source}\nreturn C_MINISAT })`).runInThisContext()({
    log(): void {},
  })
  return (instantiate as () => Native)()
}

let caller: { script: Script; context: Context } | undefined

/** A script's timeout is the only way to stop a call that never returns to us. */
function withTimeout(call: () => number, timeout: number): number {
  caller ??= { script: new Script('call()'), context: createContext() }
  const { script, context } = caller
  context.call = call
  try {
    return script.runInContext(context, { timeout })
  } finally {
    context.call = undefined
  }
}

export class MiniSat {
  private readonly native = loadMiniSat()
  private readonly buffer: number
  private variables = 0
  private literals = 0

  /** MiniSat cannot count its work, so its turn is by the clock. */
  constructor(
    readonly budget: Budget,
    private milliseconds: number,
  ) {
    this.native._createTheSolver()
    this.buffer = this.native._malloc(4 * (LONGEST_CLAUSE + 1))
  }

  variable(): SatLiteral {
    this.spend(8)
    this.guarded(() => this.native._ensureVar(++this.variables))
    return this.variables
  }

  add(clause: readonly SatLiteral[]): void {
    if (clause.length > LONGEST_CLAUSE) throw new SolverGaveUp(true)
    this.spend(clause.length)
    const { native, buffer } = this
    native.HEAP32.set(clause, buffer >> 2)
    native.HEAP32[(buffer >> 2) + clause.length] = 0
    this.guarded(() => native._addClause(buffer))
  }

  /** The truth of each literal in a solution in which the assumed one holds. It is valid until the next call. */
  solve(assumed: SatLiteral): ((literal: SatLiteral) => boolean) | undefined {
    const { native, budget } = this
    const selector = this.variable()
    this.add([-selector, assumed])
    const started = budget.milliseconds
    const timeout = Math.ceil(Math.max(1, Math.min(this.milliseconds, budget.millisecondsLeft)))
    const solve = (): number => native._solveAssuming(selector)
    const isSolved = this.guarded(() => withTimeout(solve, timeout))
    this.milliseconds -= budget.milliseconds - started
    budget.tick(this.variables >> 2)
    if (!isSolved) return undefined
    const values = native._getSolution()
    // MiniSat's 0 is "true".
    return (literal) => (native.HEAP8[values + Math.abs(literal) - 1] === 0) === literal > 0
  }

  private spend(literals: number): void {
    this.budget.tick()
    this.literals += literals
    if (this.literals > MOST_LITERALS) throw new SolverGaveUp(true)
  }

  private guarded<Result>(call: () => Result): Result {
    try {
      return call()
    } catch (error) {
      const isTimeout = (error as { code?: string } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
      // Emscripten aborts by throwing a string.
      if (isTimeout || typeof error === 'string') throw new SolverGaveUp(!isTimeout)
      throw error
    }
  }
}
