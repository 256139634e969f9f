import type { Question } from '../../../../shared/api/question'
import type { Actors } from '../../actors'
import { nameOf } from '../binary/policy-db'
import { waysUnderControl } from '../control/ways'
import { assumptions } from '../questions/caveats'
import { resolveScenario, typesNamed } from '../questions/scenario'
import type { RuleIndex } from '../rules/rule-index'
import { waysBackwards } from './backwards'
import { domainsOf } from './domains'
import { explainerFor } from './explain'
import { selinuxTargets } from './targets'

export function selinuxActors(whole: RuleIndex, conditions: Question): Actors {
  const scenario = resolveScenario(whole, conditions, { needsStart: false })
  const { index, semantics } = scenario
  const all = domainsOf(scenario)
  const everyone = all.map(({ name }) => name)
  return {
    all,
    named: (name) => typesNamed(index, name.split(':')[2] ?? name).map((type) => nameOf(index.db.types, type)),
    ...(semantics === 'control'
      ? waysUnderControl(
          scenario,
          everyone.flatMap((name) => typesNamed(index, name)),
        )
      : { waysTo: (aims, engine) => waysBackwards(scenario, aims, engine, everyone) }),
    targets: () => selinuxTargets(scenario),
    explainer: explainerFor(scenario, all),
    assumptions: [
      ...(semantics === 'types'
        ? []
        : ['A domain starts in any of its valid contexts. A type that no role may run takes no step.']),
      ...assumptions(scenario, conditions),
    ],
    warnings: scenario.warnings,
    gaps: scenario.gaps,
  }
}
