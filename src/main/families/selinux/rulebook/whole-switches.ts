// The cuts that take a type of a witness out altogether: by itself, or with the module that declares it.

import { nameOf } from '../binary/policy-db'
import type { RuleIndex } from '../rules/rule-index'
import { counted } from '../rules/wording'
import { COSTS, type Offer } from './costs'
import { isIndispensable } from './domain-kinds'

/** `asked` are the types that the question names, which no fix may simply do away with. */
export function wholeSwitches(index: RuleIndex, type: number, asked: ReadonlySet<number>): Offer[] {
  const name = nameOf(index.db.types, type)
  const cost = COSTS.type + (isIndispensable(index, type) ? COSTS.lastResort : 0)
  return [
    { kind: 'type', name, cost, breadth: `Everything that uses ${name} goes with it.` },
    ...moduleSwitches(index, name, asked),
  ]
}

function moduleSwitches(index: RuleIndex, type: string, asked: ReadonlySet<number>): Offer[] {
  const [name, module] = [...(index.db.modules?.() ?? [])].find(([, { types }]) => types.includes(type)) ?? []
  if (!module || module.neededBy.length > 0) return []
  const types = module.types.flatMap((each) => index.db.types.byName.get(each)?.value ?? [])
  if (types.some((each) => asked.has(each))) return []
  const isNeeded = types.some((each) => isIndispensable(index, each))
  return [
    {
      kind: 'rule',
      name: `module ${name};`,
      action: 'Disable',
      cost: COSTS.module + Math.log2(types.length) + (isNeeded ? COSTS.lastResort : 0),
      breadth: `It declares ${counted(types.length, 'type')}. Its programs would run in the domain of whoever starts them, so remove those too.`,
    },
  ]
}
