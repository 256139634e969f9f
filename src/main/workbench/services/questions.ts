import { basename } from 'node:path'
import { assuming } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { hasTarget } from '../../../shared/api/question'
import { isActive, type Revision } from '../../../shared/api/records'
import { defaultName, type SuiteQuestion } from '../../../shared/api/saved-question'
import { looksLikeSuite, parseSuite, type SuiteEntry } from '../../../shared/suite/parse'
import { printSuite } from '../../../shared/suite/print'
import type { InputFile } from '../../input/file'
import { decodeText } from '../../input/text'
import { answeredQuestions } from '../history/standing'
import { decodeUploads } from '../import-project'
import { type Context, type Service, writing } from './service'

function latestRevision({ store }: Context, projectId: number): Revision {
  const { revision } = store.projects.get(projectId)
  if (!revision) throw new InputError('The project has no policy to ask yet. Import one first.')
  return revision
}

/** Refuses a question that does not fit. A model's only leak is named, as its runs name it. */
async function fitted({ policies }: Context, { id }: Revision, entry: SuiteQuestion): Promise<SuiteQuestion> {
  await policies.query(id, 'vet', entry.question)
  if (hasTarget(entry.question)) return entry
  const question: Question = { ...entry.question, leak: (await policies.query(id, 'info', null)).leaks?.[0]?.name }
  return { ...entry, question, name: entry.name === defaultName(entry.question) ? defaultName(question) : entry.name }
}

function readUploadedSuite(files: readonly InputFile[]): { name: string; questions: SuiteEntry[] } {
  const sources = files.map((file) => ({ name: file.name, text: decodeText(file) }))
  const [suite, second] = sources.length === 1 ? sources : sources.filter(({ text }) => looksLikeSuite(text))
  if (!suite || second) throw new InputError('Choose one suite, together with any snapshot files that it names.')
  const { questions } = parseSuite(suite, (path) => {
    const snapshot = sources.find(({ name }) => name === basename(path))
    if (!snapshot) throw new InputError(`choose ${path} together with the suite`)
    return snapshot.text
  })
  return { name: suite.name, questions }
}

export const questionService: Service<'questions'> = {
  'questions.list': ({ projectId }, { store }) =>
    store.reading(() => answeredQuestions(store, store.projects.get(projectId))),
  'questions.save': async ({ projectId, ...entry }, context) => {
    const fitting = await fitted(context, latestRevision(context, projectId), entry)
    const { saved } = context.store.questions.save(projectId, fitting)
    context.emit({ type: 'changed' })
    return saved
  },
  'questions.update': ({ questionId, ...changes }, { store, emit }) => {
    const saved = store.questions.update(questionId, changes)
    emit({ type: 'changed' })
    return saved
  },
  'questions.move': writing(({ questionId, by }, { store }) => store.questions.move(questionId, by)),
  'questions.delete': writing(({ questionId }, { store }) => store.questions.delete(questionId)),
  'questions.restore': writing(({ questionId }, { store }) => store.questions.restore(questionId)),
  'questions.run': ({ projectId, revisionId, questionIds }, context) => {
    const { store, runner } = context
    const revision = revisionId ? store.revisions.get(revisionId) : latestRevision(context, projectId)
    if (revision.projectId !== projectId) throw new InputError(`Revision ${revisionId} is another project's.`)
    const answers = store.answers.on(projectId, revision.id)
    const due = store.questions.list(projectId).filter(({ id, key }) => {
      const answer = answers.get(key)
      return (questionIds?.includes(id) ?? true) && !(answer && isActive(answer))
    })
    return runner.enqueue(revision.id, due).map(({ id }) => id)
  },
  'questions.exportSuite': ({ projectId }, { store }) => {
    const policy = store.projects.get(projectId).revision?.files.map(({ name }) => name) ?? []
    const { assume } = store.audits.settings(projectId)
    const questions = store.questions
      .list(projectId)
      .map((each) => ({ ...each, question: assuming(each.question, assume) }))
    return printSuite({ policy, questions })
  },
  'questions.importSuite': async ({ projectId, files }, context) => {
    const { store, emit } = context
    const revision = latestRevision(context, projectId)
    const { name, questions } = readUploadedSuite(decodeUploads(files))
    const entries: SuiteQuestion[] = []
    for (const entry of questions) {
      try {
        entries.push(await fitted(context, revision, entry))
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        throw new InputError(`${name}:${entry.line}: ${error.message} Nothing was imported.`)
      }
    }
    const added = store.transaction(
      () => entries.filter((entry) => store.questions.save(projectId, entry).isNew).length,
    )
    emit({ type: 'changed' })
    return { added, updated: entries.length - added }
  },
}
