import { expect, test } from 'vitest'
import { startWorkbench, upload } from '../../support/workbench'

async function startStepping(semantics: 'kernel' | 'types' = 'kernel') {
  const { call, open } = startWorkbench()
  const { id } = await open(upload('selinux/webshop.33'))
  const start = { revisionId: id, question: { from: 'webshop_t', reach: 'sysadm_t', semantics }, inputs: [] }
  return (changes = {}) => call('stepping.moves', { ...start, ...changes })
}

test.for([
  ['kernel', 'web_u:web_r:deploy_t:s0', ['role sysadm_r']],
  ['types', 'deploy_t', []],
] as const)(
  'a walk from a bare type stays with its process, and puts the target first (%s)',
  async ([semantics, context, changes]) => {
    const offer = await startStepping(semantics)
    const inputs = []
    for (const type of ['plugin_t', 'deploy_t']) {
      const { moves } = await offer({ inputs })
      expect(new Set(moves.map((move) => move.type)).size).toBe(moves.length)
      inputs.push(moves.find((move) => move.type === type).input)
    }
    const last = await offer({ inputs })
    expect(last.context).toBe(context)
    expect(last.moves[0]).toMatchObject({ type: 'sysadm_t', via: 'shell_exec_t', changes, isLeak: true })
    expect(last.moves.filter(({ input }) => input.args.p !== inputs[0].args.p)).toEqual([])
    const ways = await offer({ inputs, type: 'sysadm_t' })
    expect(ways.moves).toHaveLength(last.moves[0].others + 1)
  },
)

test('any context of the type can be the start, and nothing else', async () => {
  const offer = await startStepping()
  const question = { from: 'sysadm_t', reach: 'dbadm_t' }
  const { processes, context } = await offer({ question })
  const process = processes.at(-1)
  expect(process).not.toBe(context)
  expect(await offer({ question, process })).toMatchObject({ process, context: process })
  await expect(offer({ process: 'nobody' })).rejects.toThrow('There is no process nobody.')
})
