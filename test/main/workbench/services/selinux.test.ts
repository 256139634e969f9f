import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS, type ReachQuestion } from '../../../../src/shared/api/question'
import { sortNotes } from '../../../../src/shared/families/selinux/notes'
import { needDebianPolicy, needProgram } from '../../../support/needs'
import { samplePath, startWorkbench, upload } from '../../../support/workbench'

async function opened(path = samplePath('selinux/webshop.33')) {
  const workbench = startWorkbench()
  const { id: revisionId } = await workbench.open(upload('policy', readFileSync(path)))
  const reach = (question: ReachQuestion) =>
    workbench.call('selinux.reach', { revisionId, jobId: 'job', question, options: DEFAULT_OPTIONS })
  return { ...workbench, revisionId, reach }
}

test('the path shown for each type is made of edges, and is as long as its shortest witness', async () => {
  const { reach, ask, revisionId } = await opened()
  for (const question of [{ from: 'webshop_t' }, { to: 'sysadm_t' }]) {
    const { types } = await reach(question)
    const edges = types.flatMap(({ name, next }) => next.map((other) => `${name} ${types[other]?.name}`))
    expect(types.at(-1)?.steps).toBeGreaterThanOrEqual(3)
    for (const { name, steps, path } of types) {
      const ends = { from: question.from ?? name, reach: question.to ?? name }
      expect([path[0], path.at(-1), path.length - 1]).toEqual([ends.from, ends.reach, steps])
      for (const [at, type] of path.slice(1).entries()) expect(edges).toContain(`${path[at]} ${type}`)
      expect((await ask(revisionId, ends, { shortest: true })).witnessLength).toBe(steps)
    }
  }
})

test('a cancelled reach query says that it is incomplete, and the next one is answered', async () => {
  const { reach, call } = await opened()
  const [cancelled] = await Promise.all([reach({ from: 'webshop_t' }), call('jobs.cancel', { jobId: 'job' })])
  expect(cancelled).toMatchObject({ types: [], unknown: { reason: 'cancelled' } })
  expect((await reach({ from: 'webshop_t' })).unknown).toBeUndefined()
  await expect(reach({ from: 'webshp_t' })).rejects.toThrow(/^input: .*webshop_t/)
})

test('listings saved as UTF-16 and with CRLF are read as one snapshot', async () => {
  const { call, revisionId } = await opened()
  const ps = Buffer.from('\ufeffweb_u:web_r:webshop_t:s0 7 ? 00:00:01 shop', 'utf16le')
  const files = [upload('ps.txt', ps), upload('ls.txt', 'system_u:object_r:migrate_exec_t:s0 migrate\r\n')]
  const text = await call('selinux.readListings', { files })
  expect(await call('selinux.snapshot', { revisionId, text })).toEqual({
    contexts: [{ context: 'web_u:web_r:webshop_t:s0', processes: ['shop (pid 7)'] }],
    files: 1,
    warnings: [],
  })
})

test('a model is not asked for SELinux names', async () => {
  const { call, open } = startWorkbench()
  const { id: revisionId } = await open(upload('payroll.acm'))
  await expect(call('selinux.names', { revisionId })).rejects.toThrow('input: Only an SELinux policy')
})

test('on Debian’s policy, notes are recognised, openings leak, and the rules of a permission are sesearch’s', async (context) => {
  const policy = needDebianPolicy(context)
  const sesearch = needProgram(context, 'sesearch')
  const { ask, call, revisionId } = await opened(policy)
  const notesOf = async (question: Parameters<typeof ask>[1]) => {
    const { notes = [] } = await call('runs.result', { runId: (await ask(revisionId, question)).id })
    return sortNotes(notes, question)
  }
  const { blocks, openings, others } = await notesOf({ from: 'httpd_t', reach: 'httpd_sys_script_t' })
  expect([blocks.length > 0, openings.length > 0, others]).toEqual([true, true, []])
  for (const { question } of openings) expect((await ask(revisionId, question)).verdict).toBe('unsafe')

  const { holding } = await notesOf({ from: 'updpwd_t', access: 'shadow_t:file:write' })
  const expected = execFileSync(sesearch, [...'-A -s updpwd_t -t shadow_t -c file -p write'.split(' '), policy])
  expect(holding?.rules).toEqual(String(expected).trim().split('\n'))
})
