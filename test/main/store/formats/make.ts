// `npm run fixture [-- --force]`: saves a database of the newest format, and what the services answer from it.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { MIGRATIONS } from '../../../../src/main/store/migrations'
import { apiAt } from '../../../support/http-api'
import { fill } from './fill'

type Api = ReturnType<typeof apiAt>

const FIXTURE = `test/fixtures/databases/format-${MIGRATIONS.length}`

/** The server is killed afterwards, so that unfinished runs stay as a crash leaves them. */
async function whileServed<Result>(db: string, work: (api: Api) => Promise<Result>) {
  const server = spawn(process.execPath, ['bin/leakpath.js', 'serve', '--db', db], { stdio: ['ignore', 'pipe', 2] })
  try {
    const [url] = await once(createInterface(server.stdout), 'line')
    return await work(apiAt(url))
  } finally {
    server.kill('SIGKILL')
    await once(server, 'close')
  }
}

async function readEverything({ call }: Api) {
  const answers: unknown[] = []
  const note: Api['call'] = async (channel, input) => {
    const value = await call(channel, input)
    answers.push({ channel, input, value })
    return value
  }
  await note('preferences.get', {})
  await note('projects.listDeleted', {})
  for (const { id: projectId } of await note('projects.list', {})) {
    await note('questions.list', { projectId })
    await note('audits.settings', { projectId })
    const { revisions } = await note('history.revisions', { projectId, offset: 0, limit: 100 })
    for (const { id } of revisions) await note('revisions.sources', { revisionId: id })
    for (const { id, verdict } of (await note('runs.list', { projectId, limit: 100 })).runs) {
      if (verdict) await note('runs.result', { runId: id })
    }
  }
  return answers
}

export async function main(args: string[]) {
  if (existsSync(`${FIXTURE}.db`) && !args.includes('--force')) {
    throw new Error(`${FIXTURE}.db exists. A released format keeps its fixture; --force remakes one that is not.`)
  }
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-fixture-'))
  const [db, copy] = [join(folder, 'filled.db'), join(folder, 'copy.db')]
  await whileServed(db, (api) => fill(api, db))

  const driver = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20'
  const database = createRequire(import.meta.url)(driver)(db)
  // The one change by hand: this machine's name is taken out, and its runs were last vouched for long ago.
  database.exec("UPDATE runs SET owner_host = 'elsewhere', owner_seen_at = 0; VACUUM").close()
  mkdirSync(dirname(FIXTURE), { recursive: true })
  copyFileSync(db, `${FIXTURE}.db`)

  copyFileSync(db, copy)
  // Every audit is stale for a later version.
  const lasting = (key: string, value: unknown) => (key === 'isStale' ? undefined : value)
  const lines = (await whileServed(copy, readEverything)).map((answer) => `${JSON.stringify(answer, lasting)}\n`)
  writeFileSync(`${FIXTURE}.answers.jsonl`, lines.join(''))
  rmSync(folder, { recursive: true })
}
