import modelText from '../../../../../resources/kubernetes/cluster.acm?raw'
import commonText from '../../../../../resources/kubernetes/controllers/common.acm?raw'
import gapsText from '../../../../../resources/kubernetes/gaps.acm?raw'
import questionText from '../../../../../resources/kubernetes/question.acm?raw'
import type { Source } from '../../../../shared/language/span'
import { didYouMean } from '../../../../shared/language/suggest'
import type { Model } from '../../../../shared/model/model'
import { type Admits, loadWithSteps } from '../../added-steps'
import { lazy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { vocabularyOf } from '../cluster/vocabulary'
import { controllerContentsOf } from '../controllers/contents'
import type { Controller } from '../controllers/controller'
import { resourcesNamedIn, withPerformers, withVocabulary } from './added-steps'
import { type Contents, contentsOf } from './contents'

const STEPS: Source = { name: 'cluster.acm', text: modelText }
const COMMON: Source = { name: 'common.acm', text: commonText }
const QUESTION: Source = { name: 'question.acm', text: questionText }
const GAPS: Source = { name: 'gaps.acm', text: gapsText }
const POOLED_FACTS = /\b(lent|Borrowing|carries|Joined|sharedWithRules|holds|hasRulesOf|hasRulesIn|granted)\b/

export interface Templates {
  bare(): Model
  /** With what a question needs. */
  asked(): Model
  /** With the worst that each gap could allow, too. */
  worstCase(): Model
  /** What fills these models in for a cluster, in order. */
  contentsFor(cluster: Cluster): readonly Contents[]
  /** The resources that the user's steps name, and so describe. */
  addedResources(): ReadonlySet<string>
  /** Whether an added step may make something else of the facts by which identities pool their rights. */
  readonly readsPooling: boolean
}

/** A misspelt name would be one that nobody has a right on, and the answer would be "safe". */
function admitsIn(cluster: Cluster): Admits {
  return (set, name, isDeclared) => {
    if (set === 'Name') return true
    if (set === 'Verb' || set === 'Resource') {
      const known = vocabularyOf(cluster)[set === 'Verb' ? 'verbs' : 'resources']
      const inGroup = [...known].find((each) => each.startsWith(`${name}.`) && !/\.(\*|extensions)$/.test(each))
      const hint = inGroup ? `did you mean \`${inGroup}\`?` : didYouMean(name, [...known])
      return isDeclared || known.has(name) || !hint || `${hint} If not, declare it in \`state { ${set} = { … } }\``
    }
    const members = contentsOf(cluster)[set]
    if (!Array.isArray(members)) return false
    return members.includes(name) || (didYouMean(name, members) ?? 'the manifests do not name it')
  }
}

/** The built-in steps, those of the controllers, and the user's. Without a cluster, any name in theirs is let through. */
export function templatesFor(
  steps: readonly Source[],
  cluster?: () => Cluster,
  controllers: readonly Controller[] = [],
): Templates {
  const builtIn = [STEPS, ...(controllers.length > 0 ? [COMMON] : []), ...controllers.map((each) => each.steps)]
  const admits: Admits = (...offered) => !cluster || admitsIn(cluster())(...offered)
  const load = (...templates: Source[]): Model => {
    const model = withPerformers(loadWithSteps(templates, steps, admits), steps)
    return cluster ? withVocabulary(model, steps, cluster) : model
  }
  const bare = lazy(() => load(...builtIn))
  return {
    addedResources: lazy(() => new Set(steps.length > 0 ? resourcesNamedIn(bare(), steps) : [])),
    readsPooling: steps.some(({ text }) => POOLED_FACTS.test(text)),
    contentsFor: (each) => [contentsOf(each), ...(controllers.length > 0 ? [controllerContentsOf(each)] : [])],
    bare,
    asked: lazy(() => load(...builtIn, QUESTION)),
    worstCase: lazy(() => load(...builtIn, QUESTION, GAPS)),
  }
}

export const BUILT_IN: Templates = templatesFor([])

const compiled = new Map([['', BUILT_IN]])

/** Each choice of controllers is compiled once. */
export function builtInWith(controllers: readonly Controller[]): Templates {
  const key = controllers.map(({ title }) => title).join()
  if (!compiled.has(key)) compiled.set(key, templatesFor([], undefined, controllers))
  return compiled.get(key) as Templates
}
