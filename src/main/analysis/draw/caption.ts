import { printName } from '../../../shared/language/print-formula'
import { isMembership, isVariable, type Literal, type Operator } from '../compile/conditions'
import type { Atom, Atoms, Row } from '../core/atoms'
import { sameRow } from '../core/row-map'

const lastConstant = (row: Row): Atom[] => row.filter((arg) => arg >= 0).slice(-1)

/** A vertex's labels in short: what it reads, an arrow, what it gives or takes, and in brackets whatever else is bound. */
export function captionOf({ args, conditions, effects }: Operator, atoms: Atoms): string {
  const read = conditions.filter(
    (each): each is Literal => each.kind === 'literal' && each.dynamic && each.positive && !isMembership(each),
  )
  const sure = effects.filter(({ when }) => !when)
  // Where a label is replaced, the old one says more than anything else that is read.
  const replaced = read.filter(({ relation, args: row }) =>
    sure.some(
      (effect) =>
        effect.relation === relation &&
        relation.table.component.shape === 'function' &&
        sameRow(effect.args.slice(0, -1), row.slice(0, -1)),
    ),
  )
  const isKept = ({ relation, args: row }: Pick<Literal, 'relation' | 'args'>): boolean =>
    [replaced, sure].every((facts) => facts.some((each) => each.relation === relation && sameRow(each.args, row)))
  const labels = (facts: readonly Pick<Literal, 'relation' | 'args'>[]): Atom[] =>
    facts.filter((fact) => !isKept(fact)).flatMap((fact) => lastConstant(fact.args))
  const before = labels(replaced.length > 0 ? replaced : read)
  const given = labels(sure.filter(({ positive }) => positive))
  const taken = labels(
    sure.filter(({ positive, relation }) => !positive && relation.table.component.shape !== 'function'),
  )
  const others = [...labels(read), ...args].filter(
    (arg) => !isVariable(arg) && ![...before, ...given, ...taken].includes(arg),
  )

  const list = (some: readonly Atom[], prefix = ''): string[] =>
    [...new Set(some)].map((atom) => prefix + printName(atoms.name(atom)))
  const after = [...list(given), ...list(taken, '−')]
  const change = after.length > 0 ? `${list(before).join(', ')} → ${after.join(', ')}` : list(before).join(', ')
  return `${change}${others.length > 0 ? ` (${list(others).join(', ')})` : ''}`.trim()
}
