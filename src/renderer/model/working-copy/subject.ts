import type { Project, Revision } from '../../../shared/api/records'
import { familyOf } from '../../../shared/families'
import { stepsFilesOf } from '../../../shared/families/steps'
import type { Source } from '../../../shared/language/span'
import { call } from '../../api/client'
import { viewOf } from '../../families'
import type { Inspection } from './inspection'
import { inspectApart } from './inspector'

/** What a working copy is of: a whole model, or the steps that are added to a policy. */
export interface Subject {
  readonly saveChannel: 'editing.save' | 'editing.saveSteps'
  /** The names of the revision's files that are edited. */
  filesOf(revision: Revision): string[]
  /** Never rejects. */
  inspect(project: Project, sources: readonly Source[]): Promise<Inspection>
  /** Text that is not edited, but whose names may be used. */
  builtIn(project: Project): Source[]
}

export const SUBJECTS = {
  model: {
    saveChannel: 'editing.save',
    filesOf: ({ kind, files }) => (familyOf(kind).source === 'language' ? files.map(({ name }) => name) : []),
    inspect: (_, sources) => inspectApart(sources),
    builtIn: () => [],
  },
  steps: {
    saveChannel: 'editing.saveSteps',
    filesOf: stepsFilesOf,
    // Only the policy can tell whether it has a name.
    inspect: ({ id }, sources) =>
      call('editing.checkSteps', { projectId: id, sources: [...sources] }).then(
        (problems) => ({ problems }),
        ({ message }: Error) => ({ problems: [{ file: 0, start: 0, end: 0, line: 1, message }] }),
      ),
    builtIn: ({ revision }) => [(revision && viewOf(revision.kind).steps?.builtIn) ?? []].flat(),
  },
} as const satisfies Record<string, Subject>
