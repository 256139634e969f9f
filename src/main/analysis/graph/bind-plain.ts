import {
  type Arg,
  type Binding,
  type Effect,
  type Literal,
  literal,
  type Operator,
  resolve,
} from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'

/** Binds plain operators to one binding. They share their parts, so each part is bound once and shared in turn. */
export class PlainBinder {
  /** `false` for a static literal that has come to fail, `true` for one that has come to hold. */
  private readonly literals = new Map<Literal, Literal | boolean>()
  private readonly effects = new Map<readonly Effect[], readonly Effect[]>()
  private readonly args = new Map<Row, Row>()
  private readonly locals = new Map<Row, Row>()

  constructor(private readonly binding: Binding) {}

  bind(operator: Operator): Operator[] {
    const conditions: Literal[] = []
    for (const condition of operator.conditions as Literal[]) {
      const bound = this.literals.get(condition) ?? remember(this.literals, condition, this.bindLiteral(condition))
      if (bound === false) return []
      if (bound !== true) conditions.push(bound)
    }
    const { command, fresh, slots } = operator
    const args = this.args.get(operator.args) ?? remember(this.args, operator.args, this.bindRow(operator.args))
    const locals =
      this.locals.get(operator.locals) ?? remember(this.locals, operator.locals, this.unbound(operator.locals))
    const effects =
      this.effects.get(operator.effects) ?? remember(this.effects, operator.effects, this.bindEffects(operator.effects))
    return [{ command, args, fresh, locals, conditions, effects, slots, isPlain: true }]
  }

  private unbound(variables: Row): Arg[] {
    return variables.filter((variable) => resolve(variable, this.binding) === ANY)
  }

  private bindRow(args: Row): Arg[] {
    return args.map((arg) => (resolve(arg, this.binding) === ANY ? arg : resolve(arg, this.binding)))
  }

  private bindLiteral({ relation, args, positive }: Literal): Literal | boolean {
    const bound = literal(relation, this.bindRow(args), positive)
    return bound.dynamic || bound.free.length > 0 ? bound : relation.has(bound.args) === positive
  }

  private bindEffects(effects: readonly Effect[]): Effect[] {
    return effects.map(({ relation, args, positive }) => ({
      relation,
      args: this.bindRow(args),
      positive,
      when: undefined,
    }))
  }
}

function remember<Key, Value>(known: Map<Key, Value>, key: Key, value: Value): Value {
  known.set(key, value)
  return value
}
