import type { Service } from './service'

export const jobService: Service<'jobs'> = {
  'jobs.cancel': ({ jobId }, { jobs }) => {
    jobs.cancel(jobId)
    return null
  },
}
