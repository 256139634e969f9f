import './commonjs-globals'
import { join } from 'node:path'
import { Workbench } from '../../src/main/workbench/workbench'
import { recordLongHistory } from '../support/long-history'
import { printHeader, printRow } from './measure'
import type { Settings } from './settings'

const QUESTIONS = 50
const REVISIONS = [2, 200]

async function timeCalls(db: string, revisions: number, runs: number) {
  const projectId = recordLongHistory(db, QUESTIONS, revisions)
  const workbench = new Workbench({ db })
  async function call(channel: string, input: object = {}) {
    const reply = await workbench.call(channel, { projectId, ...input })
    if (!reply.ok) throw new Error(reply.failure.message)
    return JSON.parse(JSON.stringify(reply.value))
  }
  const [{ key }] = await call('history.topics')
  const files = [{ name: 'long.leakpath', base64: await call('projects.export') }]
  const calls: Record<string, [string, object?]> = {
    'Open the project': ['projects.get'],
    'Saved questions': ['questions.list'],
    Matrix: ['history.matrix', { rows: 'all', rowLimit: QUESTIONS, revisionOffset: 0, revisionLimit: 6 }],
    Charts: ['history.trend', { key }],
    'Last page of runs': ['runs.list', { limit: 50, offset: QUESTIONS * revisions - 50 }],
    'Search the runs': ['runs.list', { limit: 50, filter: { text: 'domain7_t' } }],
    'All runs as CSV': ['history.runsCsv', { filter: {} }],
    'Export the project': ['projects.export'],
    'Import the project': ['projects.import', { files }],
  }
  const medians = new Map<string, number>()
  for (const [name, [channel, input]] of Object.entries(calls)) {
    const times: number[] = []
    while (times.length < runs) {
      const start = process.cpuUsage()
      await call(channel, input)
      const { user, system } = process.cpuUsage(start)
      times.push((user + system) / 1000)
    }
    medians.set(name, times.sort((a, b) => a - b)[runs >> 1])
  }
  workbench.close()
  return medians
}

/** The workbench's answers about a long history, beside those about a short one. */
export async function benchHistory({ pattern, folder, runs }: Settings) {
  if (!pattern.test('history/')) return
  const columns = []
  for (const revisions of REVISIONS) columns.push(await timeCalls(join(folder, `${revisions}.db`), revisions, runs))
  const [short, long] = columns
  printHeader(
    'History (CPU time of one call)',
    ...REVISIONS.map((revisions) => `${revisions * QUESTIONS} runs`),
    'Ratio',
  )
  for (const [name, time] of long) {
    const base = Number(short.get(name))
    printRow(name, `${base.toFixed(1)} ms`, `${time.toFixed(1)} ms`, (time / base).toFixed(0))
  }
}
