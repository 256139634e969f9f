import modelText from '../../../../../resources/kubernetes/cluster.acm?raw'
import questionText from '../../../../../resources/kubernetes/question.acm?raw'
import type { Source } from '../../../../shared/language/span'
import { didYouMean } from '../../../../shared/language/suggest'
import type { Model } from '../../../../shared/model/model'
import { type Admits, loadWithSteps } from '../../added-steps'
import { lazy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { vocabularyOf } from '../cluster/vocabulary'
import { contentsOf } from './contents'

const STEPS: Source = { name: 'cluster.acm', text: modelText }
const QUESTION: Source = { name: 'question.acm', text: questionText }

export interface Templates {
  bare(): Model
  /** With what a question needs. */
  asked(): Model
}

/** A misspelt name would be one that nobody has a right on, and the answer would be "safe". */
function admitsIn(cluster: Cluster): Admits {
  return (set, name) => {
    if (set === 'Name') return true
    if (set === 'Verb' || set === 'Resource') {
      const known = vocabularyOf(cluster)[set === 'Verb' ? 'verbs' : 'resources']
      const inGroup = [...known].find((each) => each.startsWith(`${name}.`) && !/\.(\*|extensions)$/.test(each))
      return known.has(name) || (inGroup ? `did you mean \`${inGroup}\`?` : (didYouMean(name, [...known]) ?? true))
    }
    const members = contentsOf(cluster)[set]
    if (!Array.isArray(members)) return false
    return members.includes(name) || (didYouMean(name, members) ?? 'the manifests do not name it')
  }
}

/** The built-in steps and the user's. Without a cluster, any name in theirs is let through. */
export function templatesFor(steps: readonly Source[], cluster?: () => Cluster): Templates {
  const admits: Admits = (set, name) => !cluster || admitsIn(cluster())(set, name)
  return {
    bare: lazy(() => loadWithSteps([STEPS], steps, admits)),
    asked: lazy(() => loadWithSteps([STEPS, QUESTION], steps, admits)),
  }
}

export const BUILT_IN: Templates = templatesFor([])
