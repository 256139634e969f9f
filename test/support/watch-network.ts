import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './needs'
import { testPath } from './test-folder'

/** With `env`, a Node process, its threads and its children report any use of the network, and are refused it. */
export function watchNetwork() {
  const log = testPath('network.log')
  const lines = (kind: string) => readFileSync(log, 'utf8').match(new RegExp(`(?<=^${kind}: ).*`, 'gm')) ?? []
  return {
    env: {
      NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test/fixtures/watch-network.cjs'))}`,
      NETWORK_LOG: log,
    },
    attempts: () => lines('attempt'),
    watched: () => [...new Set(lines('watching'))],
  }
}
