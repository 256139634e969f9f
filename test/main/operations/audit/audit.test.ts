import { describe, expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { adviseOn } from '../../../../src/main/operations/audit/advice'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS as options } from '../../../../src/shared/api/question'
import { judgeAudit } from '../../../../src/shared/audit/judge'
import { auditHeadline } from '../../../../src/shared/audit/words'
import { auditReport } from '../../../../src/shared/reports/audit-report'
import { clinic, OPENING_ENTRY } from '../../../support/clinic'
import { needProgram } from '../../../support/needs'
import { textFile } from '../../families/selinux/support'

async function audited(name: string, text: string, request = {}) {
  const policy = await openPolicy([textFile(name, text)])
  return { policy, ...audit(policy, { question: {}, options, ...request }) }
}

const titles = ({ findings }) => findings.map(({ severity, title }) => `${severity}: ${title}`)

describe('ARBAC', () => {
  const CLOSED = clinic('closed').replace(/SPEC \w+ Doctor ;/g, '')
  const OPEN = clinic('open').replace(/SPEC \w+ Doctor ;/g, '')

  test('only the policy with the opening rule has a finding, and the advice closes it', async () => {
    const closed = await audited('a.arbac', CLOSED)
    expect(auditHeadline(closed)).toMatchObject({ word: 'No findings', tone: 'safe' })
    const open = await audited('a.arbac', OPEN)
    expect(titles(open)).toEqual([
      'high: bob can get the role Dispense through the rule that lets Manager give Dispense to anyone with Doctor and Pharmacist.',
    ])
    const { cuts } = adviseOn(open.policy, { question: {}, options }, open)
    expect(cuts.find(({ cut }) => cut.name === `CA ${OPENING_ENTRY}`)?.findings).toEqual([open.findings[0].id])
  })

  test('an id survives new users, new rules and another order', async () => {
    const changed = OPEN.replace('ann bob', 'zoe ann bob')
      .replace('Doctor&Pharmacist', 'Pharmacist & Doctor')
      .replace('CA <', 'CA <Manager,Dispense,Staff> <')
    const [before, after] = [await audited('a.arbac', OPEN), await audited('b.arbac', changed)]
    expect(after.findings[0].id).toBe(before.findings[0].id)
    expect(judgeAudit(after, [], before)).toMatchObject({
      closed: [],
      findings: [expect.not.objectContaining({ change: 'new' })],
    })
  })

  test('roles that shun each other are a target, though no goal names them', async () => {
    const text = 'Roles A Pay Check; Users ann bob; UA <ann,A>; CR; CA <A,-Pay,Check> <A,-Check,Pay> <A,TRUE,Pay>;'
    expect(titles(await audited('a.arbac', text))[0]).toMatch(
      /^medium: ann and bob can hold the mutually exclusive Pay and Check/,
    )
  })

  test('an acceptance lapses when the finding gains a source', async () => {
    const text = 'Roles A Staff Root; Users ann bob eve; UA <ann,A> <bob,Staff>; CA <A,Staff,Root>; Goal Root;'
    const before = await audited('a.arbac', text)
    const acceptance = { ...before.findings[0], reason: 'Bob is trusted', createdAt: 1 }
    expect(auditHeadline(judgeAudit(before, [acceptance]))).toMatchObject({ word: 'No open findings', tone: 'accent' })
    const after = await audited('a.arbac', text.replace('<bob,Staff>', '<bob,Staff> <eve,Staff>'))
    const [finding] = judgeAudit(after, [acceptance], before).findings
    expect(finding).toMatchObject({ change: 'grown', gained: ['eve'], outgrew: { reason: 'Bob is trusted' } })
    expect(finding.accepted).toBeUndefined()
  })

  test('a finding is not closed while its source gets the target by another cause', async () => {
    const text = 'Roles A B Staff Root; Users ann bob; UA <ann,A> <ann,B> <bob,Staff>; CA <A,Staff,Root>; Goal Root;'
    const before = await audited('a.arbac', text)
    const moved = await audited('a.arbac', text.replace('<A,Staff,Root>', '<B,Staff,Root>'))
    expect(moved.findings[0].id).not.toBe(before.findings[0].id)
    expect(judgeAudit(moved, [], before).closed).toEqual([])
    const fixed = await audited('a.arbac', text.replace('<A,Staff,Root>', '<A,Root,Staff>'))
    expect(judgeAudit(fixed, [], before).closed).toEqual([before.findings[0]])
  })

  test('a finding is not closed by its source coming to have everything', async () => {
    const account = (rules) =>
      JSON.stringify({
        kind: 'List',
        apiVersion: 'v1',
        items: [
          { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'app', namespace: 'team' } },
          { apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'ClusterRole', metadata: { name: 'app' }, rules },
          {
            apiVersion: 'rbac.authorization.k8s.io/v1',
            kind: 'ClusterRoleBinding',
            metadata: { name: 'app' },
            roleRef: { apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'app' },
            subjects: [{ kind: 'ServiceAccount', name: 'app', namespace: 'team' }],
          },
        ],
      })
    const reading = { apiGroups: [''], resources: ['secrets'], verbs: ['list'] }
    const before = await audited('a.json', account([reading]))
    const after = await audited('a.json', account([{ ...reading, verbs: ['list', 'create'] }]))
    expect(before.findings.map(({ target }) => target)).toContain('secrets')
    expect(after.findings.map(({ target }) => target)).toEqual(['cluster-admin'])
    expect(judgeAudit(after, [], before)).toMatchObject({ closed: [], findings: [{ change: 'new' }] })
  })

  test('an audit without time closes nothing and is not green', async () => {
    const hurried = await audited('a.arbac', OPEN, { options: { ...options, timeoutSeconds: 0 } })
    const judged = judgeAudit(hurried, [], await audited('a.arbac', OPEN))
    expect(judged.closed).toEqual([])
    expect(auditHeadline(judged)).toMatchObject({ word: 'Incomplete', tone: 'unknown' })
  })

  test('names stay text in the report', async () => {
    const found = await audited(
      'a.arbac',
      'Roles A "<img src=x>"; Users ann; UA <ann,A>; CA <A,TRUE,"<img src=x>">; Goal "<img src=x>";',
    )
    const html = auditReport({ policy: '<b>', kind: 'arbac', files: [], audit: found, evidence: {}, time: 0 }).html()
    expect(html).toContain('&lt;img src=x&gt;')
    expect(html).not.toContain('<img src=x>')
  })
})

describe('SELinux', () => {
  const BASE = `(mls false) (sensitivity s0) (sensitivityorder (s0)) (level lo (s0)) (levelrange lr (lo lo))
    (class process (transition dyntransition setexec setcurrent)) (class file (execute entrypoint write))
    (user u) (role r) (role object_r) (userrole u r) (userlevel u lo) (userrange u lr)
    (type user_t) (type helper_t) (type helper_exec_t) (type init_t) (type security_t)
    (roletype r user_t) (roletype r helper_t) (roletype r init_t) (roletype object_r helper_exec_t)
    (roletype object_r security_t) (sid kernel) (sid security) (sidorder (kernel security))
    (sidcontext kernel (u r init_t lr)) (sidcontext security (u object_r security_t lr))
    (allow user_t helper_exec_t (file (execute))) (allow helper_t helper_exec_t (file (entrypoint)))
    (allow user_t helper_t (process (transition))) (typetransition user_t helper_exec_t process helper_t)`
  const DECLARED = `${BASE} (class security (setenforce)) (classorder (process file security))`

  test('one cause is one finding, with a question that check answers alike', async (context) => {
    needProgram(context, 'secilc')
    expect(titles(await audited('a.cil', DECLARED))).toEqual([])
    const found = await audited('a.cil', `${DECLARED} (allow helper_t security_t (security (setenforce)))`)
    expect(titles(found)).toEqual([
      'critical: user_t can switch SELinux off through helper_t.',
      'high: helper_t can already switch SELinux off.',
    ])
    expect(answer(found.policy, found.findings[0].question, options)).toMatchObject({ verdict: 'unsafe', exploits: 1 })
    expect(found.missing).toContain('write raw disks')
  })

  test('a policy that leaves setenforce unchecked is not clean', async (context) => {
    needProgram(context, 'secilc')
    const { policy, findings } = await audited('a.cil', `${BASE} (handleunknown allow) (classorder (process file))`)
    expect(findings[0].title).toContain('security:setenforce is neither declared nor refused')
    expect(answer(policy, findings[0].question, options).verdict).toBe('unsafe')
  })

  test('with nobody to start from, nothing is concluded', async (context) => {
    needProgram(context, 'secilc')
    const found = await audited('a.cil', DECLARED, { question: { exclude: ['user_t', 'helper_t'] } })
    expect(auditHeadline(found).word).toBe('Incomplete')
  })
})
