import { expect, type TestContext, test } from 'vitest'
import { readPolicy } from '../../../../../src/main/families/selinux/binary/read-policy'
import { openCompiledPolicy } from '../../../../../src/main/families/selinux/open'
import type { SelinuxStep } from '../../../../../src/main/families/selinux/semantics/machine'
import type { Question } from '../../../../../src/shared/api/question'
import { seeded } from '../../../../support/generators/random'
import { engine, fileAt, needRealPolicy } from '../support'
import { Performer } from './carry-out'
import { withBit } from './patch'
import { Vm } from './vm'

const SAMPLE = Number(process.env.LEAKPATH_VM_WITNESSES ?? 20)
const LINUX = { label: (type: string) => `system_u:object_r:${type}:s0`, types: ['sound_device_t', 'fs_t', 'root_t'] }
const ANDROID = { label: (type: string) => `u:object_r:${type}:s0`, types: ['audio_device', 'labeledfs', 'rootfs'] }

/** Process 1 runs in the type of a device, made permissive, so that no domain is treated other than the policy says. */
async function boot(context: TestContext, name: string) {
  const file = fileAt(needRealPolicy(context, name))
  const { label, types } = name.startsWith('pixel') ? ANDROID : LINUX
  const spare = readPolicy(file).types.byName.get(types[0])?.value as number
  const vm = await Vm.boot(context, [withBit(file.bytes, 'permissive', spare)])
  const [supervisor, fileSystem, directory] = types.map(label)
  await vm.load(0, { supervisor, fileSystem, directory })
  const policy = openCompiledPolicy(file)
  const performer = new Performer(vm, new Map(policy.names().booleans.map((each) => [each.name, each.stored])))
  const witnessOf = (question: Question) => policy.check(question, engine()).witness as SelinuxStep[]
  /** For a seeded sample of the types that each start reaches. */
  const sample = (starts: readonly string[], conditions: Question) => {
    const random = seeded(1)
    const questions = starts.map((from) =>
      random
        .shuffled(Object.keys(policy.reach({ from, ...conditions }, engine()).reached))
        .map((reach) => ({ from, reach, ...conditions })),
    )
    const inTurns = questions.flatMap((each) => [...each.entries()]).sort(([a], [b]) => a - b)
    return inTurns.slice(0, SAMPLE).map(([, question]) => witnessOf(question))
  }
  return { performer, witnessOf, sample }
}

/** A witness that says what its process lacks may fail for that. Any other must run. */
async function expectToRun(
  what: string,
  witnesses: SelinuxStep[][],
  perform: (witness: SelinuxStep[]) => Promise<unknown>,
) {
  let ran = 0
  for (const witness of witnesses) {
    const fault = await perform(witness)
    const told = witness.map(({ summary, lacks = [] }) => [summary, ...lacks].join(', but ')).join('; ')
    if (fault === undefined) ran++
    else if (!witness.some(({ lacks }) => lacks)) expect.soft(fault, told).toBeUndefined()
    if (process.env.LEAKPATH_VM_WITNESSES) console.log(`${fault ?? 'ran'}: ${told}`)
  }
  if (process.env.LEAKPATH_VM_WITNESSES) console.log(`${what}: ${ran} of ${witnesses.length} ran.`)
  expect(ran, what).toBeGreaterThan(witnesses.length * 0.7)
}

test("witnesses of both semantics run on Debian's policy, and wrong steps do not", {
  timeout: 900_000,
}, async (context) => {
  const { performer, witnessOf, sample } = await boot(context, 'debian-default')
  const starts = ['user_u:user_r:user_t:s0', 'staff_u:staff_r:staff_t:s0', 'init_t', 'httpd_t', 'sshd_t']
  await expectToRun('kernel', sample(starts, { semantics: 'kernel' }), (each) => performer.kernel(each))
  await expectToRun('control', sample(starts, { semantics: 'control' }), (each) => performer.control(each))

  const switched = witnessOf({ from: starts[0], reach: 'init_t', semantics: 'control', exclude: ['await'] })
  const traced = witnessOf({
    from: starts[0],
    reach: 'init_t',
    semantics: 'control',
    exclude: ['await', 'setenforce', 'load_policy', 'load_module'],
  })
  expect([switched, traced].map((witness) => witness.map(({ command }) => command).join(' '))).toEqual([
    'execve setenforce setcon',
    'execve ptrace',
  ])
  expect([await performer.control(switched), await performer.control(traced)]).toEqual([undefined, undefined])

  const wrong = (witness: SelinuxStep[], was: string, is: string) =>
    JSON.parse(JSON.stringify(witness).replaceAll(was, is))
  expect(await performer.control(wrong(traced.slice(1), 'xserver_t', 'user_t'))).toMatch(/^step 1: error 13/)
  expect(await performer.control(switched.filter(({ command }) => command !== 'setenforce'))).toMatch(
    /^step 2: error 13/,
  )
  const passwd = witnessOf({ from: starts[0], reach: 'passwd_t' })
  expect(await performer.kernel(passwd)).toBeUndefined()
  expect(await performer.kernel(wrong(passwd, 'passwd_exec_t', 'bin_t'))).toBe(`ended in ${starts[0]}`)
})

test.for([
  ['debian-default', 'user_t staff_t httpd_t sshd_t named_t postfix_smtpd_t mozilla_t ftpd_t smbd_t dhcpc_t cupsd_t'],
  [
    'targeted.33',
    'user_t staff_t httpd_t sshd_t named_t postfix_smtpd_t mozilla_plugin_t ftpd_t smbd_t dhcpc_t cupsd_t',
  ],
  ['pixel6a.30', 'untrusted_app isolated_app shell adbd netd mediaserver system_app bluetooth system_server zygote'],
])('routes that need no exploit run on %s', { timeout: 900_000 }, async ([name, exposed], context) => {
  const { performer, sample } = await boot(context, name)
  const witnesses = sample(exposed.split(' '), { semantics: 'control', maxExploits: 0 })
  await expectToRun(name, witnesses, (each) => performer.control(each))
})
