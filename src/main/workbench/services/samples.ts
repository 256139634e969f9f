import { InputError } from '../../../shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import { importPaths } from '../import-project'
import { listSamples } from '../samples'
import type { Service } from './service'

export const sampleService: Service<'samples'> = {
  'samples.list': () => listSamples().map(({ path, question, ...sample }) => sample),
  'samples.open': async ({ sampleId }, context) => {
    const sample = listSamples().find(({ id }) => id === sampleId)
    if (!sample) throw new InputError(`There is no sample ${sampleId}.`)
    const { id, revision } = await importPaths(context, [sample.path], sample.name)
    const run =
      revision && sample.question && (await context.runner.start(revision.id, sample.question, DEFAULT_OPTIONS))
    return { projectId: id, runId: run?.id ?? null }
  },
}
