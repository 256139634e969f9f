import { beforeEach, describe, expect, test } from 'vitest'
import { seeded, times } from '../../../support/generators/random'
import { needProgram } from '../../../support/needs'
import { textFile } from '../../families/selinux/support'
import { presented, ranked } from './ranking-support'

beforeEach((context) => void needProgram(context, 'secilc'))

const BASE = `(mls false) (sensitivity s0) (sensitivityorder (s0)) (level lo (s0)) (levelrange lr (lo lo))
  (class process (transition dyntransition setexec setcurrent ptrace)) (class file (execute entrypoint read write))
  (class security (setenforce)) (class capability (sys_module)) (class chr_file (read write))
  (class tcp_socket (name_bind)) (classorder (process file security capability chr_file tcp_socket))
  (user u) (role r) (role object_r) (userrole u r) (userlevel u lo) (userrange u lr)
  (type init_t) (roletype r init_t) (sid kernel) (sid security) (sidorder (kernel security))
  (sidcontext kernel (u r init_t lr)) (sidcontext security (u object_r security_t lr))
  (typeattribute unconfined_domain_type) (allow unconfined_domain_type security_t (security (setenforce)))
  (typeattribute can_change_process_identity) (typeattributeset can_change_process_identity (sshd_t))
  (allow can_change_process_identity shadow_t (file (read)))
  (allow sysadm_t security_t (security (setenforce)))`

/** Types are declared in the order in which the rules name them, or in the opposite one. */
function policy(rules: string[], isReversed = false) {
  const text = [BASE, ...rules].join('\n')
  const names = [...new Set(text.match(/\b\w+_t\b/g))].filter((name) => name !== 'init_t')
  const isFile = (name: string) => /(exec|file|device|port|security|shadow)_t$/.test(name)
  const declared = names.map((name) => `(type ${name}) (roletype ${isFile(name) ? 'object_r' : 'r'} ${name})`)
  return textFile('a.cil', [...(isReversed ? declared.reverse() : declared), text].join('\n'))
}

const starts = (from: string, to: string, file = to.replace(/_t$/, '_exec_t')) =>
  `(allow ${from} ${file} (file (execute))) (allow ${to} ${file} (file (entrypoint)))
   (allow ${from} ${to} (process (transition))) (typetransition ${from} ${file} process ${to})`
const unconfined = (type: string) => `(typeattributeset unconfined_domain_type (${type}))`
const serves = (type: string) => `(allow ${type} port_t (tcp_socket (name_bind)))`
const writes = (type: string, file: string) => `(allow ${type} ${file} (file (write)))`
const loadsModules = (type: string) => `(allow ${type} self (capability (sys_module)))`

const LOGIN = starts('sshd_t', 'sysadm_t', 'shell_exec_t')
const HELPER = [serves('web_t'), starts('web_t', 'web_unconfined_script_t'), unconfined('web_unconfined_script_t')]

describe('what is expected', () => {
  test('a login program starts sessions, and a service that does the same counts', async () => {
    const { open, expected } = await ranked(policy([LOGIN, starts('web_t', 'sysadm_t', 'shell_exec_t')]))
    expect(open).toEqual(['web_t can switch SELinux off through sysadm_t.'])
    expect(expected).toEqual(['sshd_t can switch SELinux off through sysadm_t. a login program starts sessions'])
  })

  test('a login program is told by what the policy lets it do, and not by its name', async () => {
    const rules = [starts('gate_t', 'sysadm_t', 'shell_exec_t')]
    expect((await ranked(policy(rules))).open).toEqual(['gate_t can switch SELinux off through sysadm_t.'])
    const trusted = await ranked(policy([...rules, '(typeattributeset can_change_process_identity (gate_t))']))
    expect(trusted.open).toEqual([])
  })

  test.for(['user_t', 'web_t'])('%s counts though it passes a login program', async (source) => {
    const { open } = await ranked(policy([LOGIN, starts(source, 'sshd_t')]))
    expect(open).toEqual([`${source} can switch SELinux off through sshd_t.`])
  })

  test('a helper is expected of its own service, while that cannot supply its code', async () => {
    const own = await ranked(policy([...HELPER, starts('mail_t', 'web_unconfined_script_t')]))
    expect(own.open).toEqual(['mail_t can switch SELinux off through web_unconfined_script_t.'])
    expect(own.expected).toContainEqual(expect.stringMatching(/^web_t .* unconfined on purpose$/))
    const planted = await ranked(policy([...HELPER, writes('web_t', 'web_unconfined_script_exec_t')]))
    expect(planted.open).toEqual([expect.stringMatching(/^web_t .* by planting a program labelled/)])
  })

  test('a route that is not expected is found behind a cheaper one that is', async () => {
    const { findings, open, expected } = await ranked(policy([LOGIN, starts('sshd_t', 'tool_t'), unconfined('tool_t')]))
    expect(open).toEqual(['sshd_t can switch SELinux off through tool_t.'])
    expect(expected).toEqual([expect.stringContaining('through sysadm_t')])
    expect(findings[0]).toMatchObject({ exploits: 1, question: { exclude: ['sysadm_t'] } })
  })

  test('and beside one that is as cheap', async () => {
    const { findings } = await ranked(policy([...HELPER, starts('web_t', 'zoo_t'), unconfined('zoo_t')]))
    expect(findings[0]).toMatchObject({ severity: 'high', title: 'web_t can switch SELinux off through zoo_t.' })
    expect(findings[0].expected).toBeUndefined()
  })

  test('a user may run the password tool, but nothing else that changes the hashes', async () => {
    const rules = [starts('user_t', 'passwd_t'), writes('passwd_t', 'shadow_t')]
    expect((await ranked(policy(rules))).open).toEqual([])
    const { open } = await ranked(policy([...rules, starts('user_t', 'quiz_t'), writes('quiz_t', 'shadow_t')]))
    expect(open[0]).toBe('user_t can change password hashes through quiz_t.')
    const contained = await ranked(policy([...rules, starts('container_t', 'passwd_t')]))
    expect(contained.open).toEqual(['container_t can change password hashes through passwd_t.'])
  })

  test('a tool’s job does not cover what else it holds', async () => {
    const { open, expected } = await ranked(
      policy([loadsModules('udev_t'), '(allow udev_t memory_device_t (chr_file (read write)))']),
    )
    expect(open).toEqual(['udev_t can already write raw memory.'])
    expect(expected).toContain('udev_t can already load kernel modules. it is the device manager')
  })

  test('a marked target is never expected', async () => {
    const { open } = await ranked(policy([LOGIN]), { marks: [{ reach: 'sysadm_t' }] })
    expect(open).toEqual([expect.stringMatching(/^sshd_t can .*sysadm_t/)])
  })
})

describe('causes', () => {
  const HUB = [
    unconfined('hub_t'),
    ...['image_file_t', 'cache_file_t'].map((file) => starts('init_t', 'hub_t', file)),
    ...['a_t', 'b_t'].map((type) => writes(type, 'image_file_t')),
    ...['b_t', 'c_t', 'd_t'].map((type) => writes(type, 'cache_file_t')),
  ]

  test('a hub has a finding for each file type by which it is entered', async () => {
    expect((await ranked(policy(HUB))).open).toEqual([
      'b_t and 2 other domains can switch SELinux off through hub_t, by planting a program labelled cache_file_t.',
      'a_t can switch SELinux off through hub_t, by planting a program labelled image_file_t.',
    ])
  })

  test('those who go through a holder join its finding', async () => {
    const { findings, open } = await ranked(policy([loadsModules('net_t'), starts('cli_t', 'net_t')]))
    expect(open).toEqual(['net_t can already load kernel modules, and 1 more can through it.'])
    expect(findings[0].sources).toEqual(['net_t', 'cli_t'])
  })

  test('one cause is one finding, with the targets that it leads to', async () => {
    const held = [writes('box_t', 'shadow_t'), '(allow box_t memory_device_t (chr_file (read write)))']
    const { findings } = await ranked(policy([starts('user_t', 'box_t'), ...held]))
    expect(findings.filter(({ sources }) => sources.includes('user_t'))).toMatchObject([
      { target: 'memory', leadsTo: ['hashes-write', 'memory-read'] },
    ])
  })

  test('the order of the declarations changes nothing', async () => {
    const ties = ['x_t', 'y_t'].flatMap((type) => [unconfined(type), starts('web_t', type), starts('mail_t', type)])
    const rules = [...HUB, ...ties, LOGIN, starts('app_t', 'web_t'), starts('app_t', 'mail_t')]
    const [forwards, backwards] = [await ranked(policy(rules)), await ranked(policy(rules, true))]
    expect(presented(backwards)).toEqual(presented(forwards))
    expect(forwards.open).toContain('mail_t and 2 other domains can switch SELinux off through x_t.')
  })
})

test('Android is not said to lack what it never has', async () => {
  const android = '(class property_service (set)) (classorder (tcp_socket property_service))'
  const [plain, phone] = [await ranked(policy([LOGIN])), await ranked(policy([LOGIN, android]))]
  expect(plain.missing).toContain('switch booleans')
  expect(phone.missing).not.toContain('switch booleans')
  expect(phone.missing).toContain('run in a permissive domain')
})

test('on random policies, an exposed source that gets everything always counts', { timeout: 120_000 }, async () => {
  const domains = ['user_t', 'web_t', 'sshd_t', 'getty_t', 'kmod_t', 'passwd_t', 'setfiles_t', 'crond_t', 'tool_t']
  const ends = [...domains, 'sysadm_t', 'initrc_t', 'web_unconfined_script_t', 'zoo_t']
  const fixed = [LOGIN, ...HELPER, unconfined('zoo_t'), unconfined('initrc_t'), loadsModules('kmod_t')]
  let alternatives = 0
  for (let seed = 0; seed < 25; seed++) {
    const { pick } = seeded(seed)
    const program = () => pick(ends).replace(/_t$/, '_exec_t')
    const rules = [
      ...times(7, () => starts(pick(domains), pick(ends))),
      starts('init_t', pick(ends)),
      writes(pick(domains), program()),
      writes(pick(['passwd_t', 'tool_t']), 'shadow_t'),
      `(allow ${pick(domains)} ${pick(ends)} (process (ptrace)))`,
    ]
    const { findings, exposures, targets } = await ranked(policy([...fixed, ...new Set(rules)]))
    const everything = targets.flatMap(({ id, isEverything }) => (isEverything ? id : []))
    const isUsers = ({ sources, target }) => sources.includes('user_t') && everything.includes(target)
    const getsEverything = exposures.some(({ source, target }) => isUsers({ sources: [source], target }))
    expect(
      findings.some((each) => isUsers(each) && !each.expected),
      `seed ${seed}`,
    ).toBe(getsEverything)
    alternatives += findings.filter(({ detail }) => detail.includes('cheapest route is expected')).length
  }
  expect(alternatives).toBeGreaterThan(5)
})
