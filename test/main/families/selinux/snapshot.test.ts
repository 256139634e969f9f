import { describe, expect, test } from 'vitest'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { parseSnapshot } from '../../../../src/main/families/selinux/questions/snapshot'
import { printContext } from '../../../../src/main/families/selinux/rules/contexts'
import { engine, fileAt, replays, SAMPLE } from './support'

const db = readPolicy(fileAt(`${SAMPLE}.33`))
const policy = openCompiledPolicy(fileAt(`${SAMPLE}.33`))
const SHOP = 'web_u:web_r:webshop_t:s0'
const SHELL = 'system_u:object_r:shell_exec_t:s0'

function read(text: string) {
  const { processes, files = [], warnings, gaps } = parseSnapshot(db, text)
  const print = (list: typeof files) => list.map(({ name, context }) => `${name} ${printContext(db, context)}`)
  return { processes: print(processes), files: print(files), warnings: [...gaps.map(({ what }) => what), ...warnings] }
}

describe('layouts', () => {
  test.for([
    ['ps -eZ', `$ ps -eZ\nLABEL     PID TTY          TIME CMD\n${SHOP} 812 ?        00:00:03 shop`],
    ['ps -efZ', `LABEL UID PID PPID C STIME TTY TIME CMD\n${SHOP} www 812 1 0 09:14 ? 1-00:00:03 shop --port 80`],
    ['ps auxZ', `${SHOP} www 812 0.0 0.3 171000 13000 ? Ss 09:14 0:03 shop -d\r\n`],
    ['ps -eo pid,label,comm', `  PID LABEL COMMAND\n  812 ${SHOP} shop`],
    [
      'Android',
      `LABEL USER PID PPID VSZ RSS WCHAN ADDR S NAME\n${SHOP} u0_a12 812 1 10900 2100 do_epoll_wait 0 S shop`,
    ],
    ['Android 6', `\ufeffLABEL USER PID PPID NAME\n${SHOP}\u00a0root 812 1 shop`],
    ['mcstrans', 'web_u:web_r:webshop_t 812 ? 00:00:03 shop'],
  ])('%s', ([, text]) => {
    expect(read(text)).toEqual({ processes: [`shop (pid 812) ${SHOP}`], files: [], warnings: [] })
  })

  test.for([
    ['ls -Z --color', `${SHELL} \x1b[0m\x1b[01;32mmy sh\x1b[0m`],
    ['ls -Z', `/usr/bin:\n${SHELL} my sh`],
    [
      'ls -lZ',
      `total 12\n-rwxr-xr-x. 1 root root ${SHELL} 1234 Jan  9 10:30 my sh\ndrwxr-xr-x. 2 root root ${SHELL} 6 Jan  9  2024 sub`,
    ],
    ['ls -Z of RHEL 7', `[root@host ~]# ls -Z\n-rwxr-xr-x. root root ${SHELL} my sh`],
    ['Android ls -lZ', `-rwxr-xr-x 1 root shell ${SHELL} 1234 2009-01-01 08:00 my sh`],
  ])('%s', ([, text]) => {
    expect(read(text)).toEqual({ processes: [], files: [`my sh ${SHELL}`], warnings: [] })
  })

  test.for([
    `LABEL USER PID %CPU %MEM VSZ RSS TTY STAT START TIME COMMAND\n${SHELL} root 7 0.0 0.2 812 900 ? Ss 08:55 0:01 agent`,
    `${SHELL} root 7 0.0 0.2 812 900 ? Ss 08:55 0:01 agent`,
    `LABEL USER PID PPID NAME\n${SHELL} root 7 1 agent`,
    `PID LABEL COMMAND\n7 ${SHELL} agent`,
  ])('a process that has the label of an object is no file: %#', (text) => {
    expect(parseSnapshot(db, text).files).toBeUndefined()
    expect(read(text)).toEqual({ processes: [`agent (pid 7) ${SHELL}`], files: [], warnings: [] })
  })

  test.for(['PID NAME LABEL\n', ''])('a name with colons is no label, under the headings %j', (headings) => {
    expect(read(`${headings}9 org.shop:worker:org.shop.Job:0 ${SHOP}`).processes).toEqual([
      `org.shop:worker:org.shop.Job:0 (pid 9) ${SHOP}`,
    ])
  })

  test('the headings say where the label is, whatever a command mentions', () => {
    const text = `PID COMMAND LABEL\n9 runcon web_u:web_r:plugin_t:s0 sh ${SHOP}\n${SHELL} sh\n10 ls -`
    expect(read(text)).toEqual({
      processes: [`sh (pid 9) ${SHOP}`],
      files: [`sh ${SHELL}`],
      warnings: [expect.stringContaining('no context, from line 4')],
    })
  })

  test('a row that may be either does not rule out other files', () => {
    const snapshot = parseSnapshot(db, `LABEL COMMAND\n${SHOP} shop\n${SHELL} agent`)
    expect(snapshot).toMatchObject({ files: undefined, warnings: [expect.stringContaining('may as well be a file')] })
    expect(snapshot.processes).toHaveLength(2)
  })

  test('several files on a line, and translated ranges', () => {
    expect(
      read(`${SHELL} sh  ${SHELL} bash\nsystem_u:system_r:init_t:SystemLow-SystemHigh 1 ? 00:00:01 init`),
    ).toMatchObject({
      files: [`sh ${SHELL}`, `bash ${SHELL}`],
      processes: ['init (pid 1) system_u:system_r:init_t:s0-s0:c0,c1'],
    })
  })

  test('what is passed over is reported, and a process is never passed over', () => {
    expect(read('? old.txt\nsystem_u:object_r:gone_t:s0 stale').warnings).toEqual([
      expect.stringContaining('1 line of the snapshot with no context, from line 1'),
      expect.stringMatching(/1 file .* Line 2 .*gone_t/),
    ])
    expect(() => read(`${SHOP} 1 a\nweb_u:web_r:websh+ 2 b`)).toThrow(/^Line 2 of the snapshot: .*"websh\+"/)
  })
})

describe('questions', () => {
  const processes = `${SHOP} 812 ? 00:00:03 shop\nweb_u:web_r:plugin_t:s0 990 ? 00:00:00 seo\nstaff_u:sysadm_r:sysadm_t:s0 77 pts/0 00:00:00 bash\n`
  const deploy = 'system_u:object_r:deploy_exec_t:s0 /opt/deploy\n'

  test.for(['kernel', 'types'] as const)(
    'under %s, the nearest process that does not have the type yet',
    (semantics) => {
      const result = policy.check({ snapshot: processes, reach: 'sysadm_t', semantics }, engine())
      expect(result.summary).toBe('The process seo (pid 990) can become sysadm_t in 2 steps.')
      expect(result.warnings).toContain('Already running as sysadm_t, and not counted: bash (pid 77).')
      expect(replays(policy, result)).toBe(true)
    },
  )

  test('only the listed files can be executed', () => {
    const without = policy.check({ snapshot: processes + deploy, reach: 'sysadm_t' }, engine())
    expect(without.summary).toBe('No running process can become sysadm_t.')
    expect(without.assumptions).toContainEqual(expect.stringContaining('1 file of the snapshot'))
    expect(without.warnings?.at(-1)).toMatch(/shell_exec_t:s0, a path opens: plugin_t → deploy_t → sysadm_t/)
    const { witness } = policy.check({ snapshot: `${processes}${deploy}${SHELL} /bin/sh`, reach: 'sysadm_t' }, engine())
    expect(witness?.[1].summary).toContain('executes /bin/sh (shell_exec_t)')
  })

  test('nothing can change where every process has the type', () => {
    expect(policy.check({ snapshot: `${SHOP} 812 shop`, reach: 'webshop_t' }, engine()).verdict).toBe('safe')
  })

  test('files alone need a context to start from', () => {
    expect(() => policy.reach({ snapshot: deploy }, engine())).toThrow('lists no process')
    expect(policy.reach({ snapshot: deploy, from: 'plugin_t' }, engine()).reached).toEqual({ deploy_t: 1 })
  })
})
