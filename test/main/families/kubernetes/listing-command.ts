import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../../../support/needs'

/** The commands with which the manual lists a cluster and audits it. */
export const LISTING_SCRIPT = /```sh\n(kubectl get .*?)```/s.exec(
  readFileSync(join(ROOT, 'docs/listings.md'), 'utf8'),
)[1]
