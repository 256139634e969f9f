// Large listings, on the command line and in the workbench: within the default budget, and in three times their size.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream, existsSync, readFileSync, rmSync, statSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { DEFAULT_OPTIONS } from '../../src/shared/api/question'
import { DANGEROUS, generateListing } from '../support/generators/listing'
import { ROOT } from '../support/needs'
import { cost, type Measurement, measure, median, outputOf, printHeader, printRow, target } from './measure'
import { leakpath } from './race'
import { isWanted, type Settings } from './settings'

const MOST_MEMORY = 3
const KILL_AFTER = 120
const PIECE_BYTES = 2 ** 19

/** What the browser does: send the file, import it and audit it. The memory is the server's, with its workers. */
async function inWorkbench(path: string, folder: string): Promise<Measurement> {
  const db = join(folder, 'listing.db')
  const server = spawn(process.execPath, [join(ROOT, 'bin/leakpath.js'), 'serve', '--db', db, '--json'])
  try {
    const url = new URL(JSON.parse((await once(server.stdout, 'data')).toString()).url)
    async function call(channel: string, input: object) {
      const headers = { Authorization: `Bearer ${url.searchParams.get('token')}`, 'Content-Type': 'application/json' }
      const response = await fetch(`${url.origin}/api/${channel}`, {
        method: 'POST',
        headers,
        body: JSON.stringify(input),
      })
      const reply = await response.json()
      if (!reply.ok) throw new Error(`${channel}: ${reply.failure.message}`)
      return reply.value
    }
    const start = performance.now()
    const sent = await call('files.begin', { name: 'listing', size: statSync(path).size })
    for await (const piece of createReadStream(path, { highWaterMark: PIECE_BYTES }))
      await call('files.send', { id: sent, base64: piece.toString('base64') })
    const { revision } = await call('projects.import', { files: [{ name: 'listing', base64: '', sent }] })
    const audit = await call('audits.make', {
      jobId: crypto.randomUUID(),
      revisionId: revision.id,
      options: DEFAULT_OPTIONS,
    })
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1]
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: peak / 1024,
      status: 1,
      stdout: JSON.stringify(audit),
    }
  } finally {
    server.kill()
    await once(server, 'exit')
    for (const ending of ['', '-wal', '-shm']) rmSync(db + ending, { force: true })
  }
}

const PLACES = {
  file: (path: string) => measure(leakpath(['audit', path]), KILL_AFTER),
  pipe: (path: string) => measure(['sh', '-c', 'cat "$0" | "$@"', path, ...leakpath(['audit', '-'])], KILL_AFTER),
  workbench: inWorkbench,
}

function isRight(run: Measurement) {
  const { findings = [], undecided } = outputOf(run)
  const named = findings.flatMap((each) => (each.target === 'cluster-admin' ? each.sources : []))
  return undecided?.length === 0 && `${named.sort()}` === `${DANGEROUS}`
}

/** The time that kubectl takes to read the same file and do nothing with it. */
function peerOn(path: string): Measurement | undefined {
  const kubectl = join(process.env.LEAKPATH_KUBERNETES_TOOLS ?? '', 'kubectl')
  if (!existsSync(kubectl)) return undefined
  const offline = ['env', `KUBECONFIG=${path}.none`, kubectl]
  const run = measure([...offline, 'label', '--local', '--output', 'name', '--filename', path, 'seen=yes'], KILL_AFTER)
  return run.status === 0 ? run : undefined
}

/** Returns the names of the audits that left something undecided or named the wrong accounts. */
export async function benchListings(settings: Settings): Promise<string[]> {
  const wrong: string[] = []
  let isStarted = false
  for (const megabytes of [100, 400]) {
    for (const format of ['yaml', 'json'] as const) {
      const nameOf = (place: string) => `${megabytes}-${format}-${place}`
      const places = Object.entries(PLACES).filter(([place]) => isWanted(settings, 'listings', nameOf(place)))
      if (places.length === 0) continue
      if (!isStarted) printHeader('Listing', 'Audit', 'Target', 'kubectl reading it', 'Ratio')
      isStarted = true
      const path = join(settings.folder, `listing.${format}`)
      await writeFile(path, generateListing(megabytes, format))
      // It takes some forty times the file's size.
      const peer = megabytes <= 100 ? peerOn(path) : undefined
      for (const [place, audit] of places) {
        const runs: Measurement[] = []
        while (runs.length < settings.runs && runs.every(isRight)) runs.push(await audit(path, settings.folder))
        const run = median(runs)
        if (!runs.every(isRight)) wrong.push(nameOf(place))
        const judged = target(run, DEFAULT_OPTIONS.timeoutSeconds, MOST_MEMORY * megabytes, runs.every(isRight))
        printRow(
          nameOf(place),
          cost(run),
          judged,
          peer ? cost(peer) : '–',
          peer ? (run.seconds / peer.seconds).toFixed(2) : '–',
        )
      }
      rmSync(path)
    }
  }
  return wrong
}
