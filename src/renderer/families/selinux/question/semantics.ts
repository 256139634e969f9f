import type { Question, ReachQuestion } from '../../../../shared/api/question'
import type { Choice } from '../../../ui/fields'

type Semantics = NonNullable<Question['semantics']>

export const SEMANTICS: readonly Choice<Semantics>[] = [
  {
    value: 'control',
    label: 'The attacker’s code',
    description: 'Where code can come to run once the start is compromised: by planted files, ptrace and flaws too.',
  },
  {
    value: 'kernel',
    label: 'As the kernel would',
    description: 'What one process can become. Users, roles, constraints, MLS and booleans all count.',
  },
  {
    value: 'types',
    label: 'Types only',
    description: 'Type rules alone, with both branches of every boolean. This is what sedta reports.',
  },
]

/** An empty form begins with `control`. A question that was asked elsewhere without a semantics means `kernel`. */
export function withFirstChoice(draft: Question): Question {
  return Object.values(draft).every((value) => value === undefined) ? { ...draft, semantics: 'control' } : draft
}

/** The settings that only `control` takes go with it. */
export function withSemantics<Draft extends ReachQuestion>(draft: Draft, semantics: Semantics): Draft {
  return {
    ...draft,
    semantics,
    ...(semantics !== 'control' && { maxExploits: undefined, interpreters: undefined, trust: undefined }),
  }
}
