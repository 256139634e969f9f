import { describe, expect, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { InputError } from '../../../../src/shared/api/input-error'
import type { Question } from '../../../../src/shared/api/question'
import { replay } from '../../../../src/shared/model/replay'
import { engine, fileAt, reference, replays, SAMPLE, toJudge } from './support'

const policy = openCompiledPolicy(fileAt(`${SAMPLE}.33`))
const SHOP = 'web_u:web_r:webshop_t:s0'

function ask(question: Question) {
  return policy.check({ from: SHOP, ...question }, engine())
}

describe('becoming a type', () => {
  test('each step has its contexts and its rules', (context) => {
    const result = ask({ reach: 'sysadm_t' })
    expect(result).toMatchObject({
      verdict: 'unsafe',
      shortest: true,
      summary: `${SHOP} can become sysadm_t in 3 steps.`,
      question: { semantics: 'kernel', booleans: 'default' },
    })
    expect(result.witness?.[2]).toMatchObject({
      command: 'execve',
      summary: 'deploy_t executes shell_exec_t and asks to become sysadm_t (role sysadm_r)',
      transition: {
        from: 'web_u:web_r:deploy_t:s0',
        to: 'web_u:sysadm_r:sysadm_t:s0',
        via: 'system_u:object_r:shell_exec_t:s0',
      },
      because: [
        'allow deploy_t shell_exec_t:file { execute read };',
        'allow deploy_t admin_domain:process transition;',
        'allow admin_domain shell_exec_t:file { entrypoint execute read };',
        'allow web_r sysadm_r;',
        'allow deploy_t deploy_t:process setexec;',
      ],
    })
    expect(replays(policy, result)).toBe(true)
    const steps = result.witness?.map(toJudge)
    expect(reference(context, 'refused', { policy: `${SAMPLE}.33`, steps })).toEqual([[]])
  })

  test('under types, the steps are between bare types', () => {
    const result = ask({ reach: 'sysadm_t', semantics: 'types' })
    expect(result.witness?.map(({ transition }) => transition)).toEqual([
      { from: 'webshop_t', to: 'plugin_t', via: 'plugin_exec_t' },
      { from: 'plugin_t', to: 'deploy_t', via: 'deploy_exec_t' },
      { from: 'deploy_t', to: 'sysadm_t', via: 'shell_exec_t' },
    ])
    expect(replays(policy, result)).toBe(true)
  })

  test.for(['kernel', 'types'] as const)('depsearch finds the path under %s, and proves nothing', (semantics) => {
    const options = { strategy: 'depsearch', timeoutSeconds: 20 } as const
    const result = policy.check({ from: 'web_domain', reach: 'sysadm_t', semantics }, engine(options))
    expect(replays(policy, result)).toBe(true)
    expect(policy.check({ from: SHOP, reach: 'sshd_t', semantics }, engine(options)).verdict).toBe('unknown')
  })

  test.for(['kernel', 'types'] as const)('aliases and attributes work at both ends under %s', (semantics) => {
    const ends = (question: Question) => {
      const result = ask({ ...question, semantics })
      expect(replays(policy, result)).toBe(true)
      return result.witness?.map(({ args }) => args.type)
    }
    expect(ends({ from: 'httpd_t', reach: 'plugin_t' })).toEqual(['plugin_t'])
    expect(ends({ from: 'init_t', reach: 'httpd_t' })).toEqual(['webshop_t'])
    expect(ends({ from: 'web_domain', reach: 'admin_domain' })).toEqual(['deploy_t', expect.stringMatching(/adm_t$/)])
  })

  test('a start that is the target needs no step', () => {
    expect(ask({ reach: 'httpd_t' })).toMatchObject({
      verdict: 'unsafe',
      witness: [],
      summary: `${SHOP} is already httpd_t.`,
    })
  })

  test('a witness that skips the role check does not replay', () => {
    const { question, witness = [] } = ask({ reach: 'sysadm_t' })
    const forged = witness.with(2, {
      ...witness[2],
      args: { ...witness[2].args, role: 'auditadm_r', type: 'auditadm_t' },
    })
    const { model, leak } = policy.pose({ ...question, reach: 'auditadm_t' })
    expect(replay(model, leak, forged)).toMatchObject({
      valid: false,
      failedStep: 3,
      reason: expect.stringContaining('validContext'),
    })
  })
})

describe('explanations', () => {
  test('a path of the type rules that the kernel blocks', () => {
    expect(ask({ reach: 'auditadm_t', semantics: 'types' }).verdict).toBe('unsafe')
    const { verdict, notes, proof } = ask({ reach: 'auditadm_t' })
    expect(verdict).toBe('safe')
    expect(proof?.explanation).toContain('6 types, the start included, and none is auditadm_t')
    expect(notes).toEqual([
      expect.stringMatching(
        /refuses the step from deploy_t to auditadm_t: web_u may not take role auditadm_r.*u1 == u2/,
      ),
      'No other boolean values open a path.',
    ])
  })

  test('a path that a boolean opens', () => {
    expect(ask({ reach: 'dbadm_t' }).notes).toEqual([
      expect.stringMatching(/to dbadm_t: a rule that it needs is switched off by webshop_can_migrate=off\.$/),
      'With webshop_can_migrate=on, a path of 1 step opens: webshop_t → dbadm_t.',
    ])
    for (const setting of [{ bools: { webshop_can_migrate: true } }, { booleans: 'any' as const }]) {
      expect(ask({ reach: 'dbadm_t', ...setting }).witness?.[0].booleans).toEqual({ webshop_can_migrate: true })
    }
    expect(ask({ reach: 'dbadm_t', booleans: 'any' }).summary).toContain('with webshop_can_migrate=on')
    expect(ask({ reach: 'dbadm_t', booleans: 'any', bools: { webshop_can_migrate: false } }).verdict).toBe('safe')
  })

  test('under types, only a boolean that was set by hand switches rules off', () => {
    expect(ask({ reach: 'dbadm_t', semantics: 'types' }).verdict).toBe('unsafe')
    expect(ask({ reach: 'mailer_t', semantics: 'types', bools: { webshop_can_send_mail: false } }).verdict).toBe('safe')
  })

  test('a safe answer warns of reached domains that can change the rules', () => {
    const { verdict, warnings } = ask({ from: 'staff_u:sysadm_r:sysadm_t:s0', reach: 'dbadm_t' })
    expect(verdict).toBe('safe')
    expect(warnings).toEqual([
      expect.stringContaining('setenforce (auditadm_t), load_policy (auditadm_t), setbool (auditadm_t)'),
    ])
    expect(ask({ reach: 'dbadm_t' }).warnings).toBeUndefined()
  })
})

describe('holding a permission', () => {
  test.for(['kernel', 'types'] as const)('under %s', (semantics) => {
    const result = ask({ access: 'shadow_t:file:write', semantics })
    expect([result.witness?.length, replays(policy, result)]).toEqual([3, true])
    expect(result.notes?.[0]).toContain('allow sysadm_t shadow_t:file write;')
    expect(ask({ access: 'file_type:file:append', semantics }).summary).toContain('already has file:append')
    expect(ask({ access: 'audit_log_t:file:write', semantics }).verdict).toBe(
      semantics === 'kernel' ? 'safe' : 'unsafe',
    )
  })
})

describe('listing', () => {
  test('what a context can become', () => {
    expect(policy.reach({ from: SHOP }, engine()).reached).toEqual({
      mailer_t: 1,
      plugin_t: 1,
      thumbnail_t: 1,
      deploy_t: 2,
      sysadm_t: 3,
    })
  })

  test('what can become a type', () => {
    expect(policy.reach({ to: 'auditadm_t' }, engine()).reached).toEqual({ sysadm_t: 1, sshd_t: 2, init_t: 3 })
    const { reached } = policy.reach({ to: 'auditadm_t', semantics: 'types' }, engine())
    expect(reached).toEqual({ deploy_t: 1, sysadm_t: 1, plugin_t: 2, sshd_t: 2, webshop_t: 3, init_t: 3 })
  })

  test('the edges run forwards whichever end was asked about', () => {
    const drawing = () => engine({}, true)
    const edges = [
      { from: 'plugin_t', to: 'deploy_t' },
      { from: 'deploy_t', to: 'sysadm_t' },
    ]
    expect(policy.reach({ from: 'plugin_t' }, drawing()).edges).toEqual(edges)
    expect(policy.reach({ to: 'sysadm_t' }, drawing()).edges).toEqual(expect.arrayContaining(edges))
  })
})

describe('what if', () => {
  test.for(['deploy_t', 'deploy_exec_t', 'admin_domain', 'execve'])('without %s there is no path', (name) => {
    for (const semantics of ['kernel', 'types'] as const) {
      expect(ask({ reach: 'sysadm_t', exclude: [name], semantics }).verdict).toBe('safe')
    }
  })

  test('without something off the path, it stays', () => {
    expect(ask({ reach: 'sysadm_t', exclude: ['mailer_t', 'setcon'] }).verdict).toBe('unsafe')
  })
})

describe('bad questions', () => {
  test.for<[Question, string]>([
    [{ reach: 'sysadmin_t' }, 'Did you mean "sysadm_t"?'],
    [{ reach: 'sysadm' }, 'Did you mean "sysadm_t"?'],
    [{ reach: 'constructor' }, 'no type or attribute "constructor"'],
    [{ reach: 'web_u:sysadm_r:sysadm_t:s0' }, 'a type, not a context'],
    [{ reach: 'sysadm_t', access: 'shadow_t:file:read' }, 'not both'],
    [{}, 'Say what to look for'],
    [{ reach: 'sysadm_t', from: undefined }, 'Say where to start'],
    [{ access: 'shadow_t:write' }, 'TYPE:CLASS:PERM'],
    [{ access: 'shadow_t:fiel:write' }, 'no class "fiel". Did you mean "file"?'],
    [{ access: 'shadow_t:file:wirte' }, 'Did you mean "write"?'],
    [{ reach: 'sysadm_t', bools: { webshop_can_migrat: true } }, 'Did you mean "webshop_can_migrate"?'],
    [{ reach: 'sysadm_t', exclude: ['execv'] }, 'Did you mean "execve"?'],
    [{ reach: 'sysadm_t', exclude: ['web_domain'] }, 'Nothing is left to start from'],
  ])('%j', ([question, message]) => {
    expect(() => ask(question)).toThrow(InputError)
    expect(() => ask(question)).toThrow(message)
  })

  test.for([
    ['wen_u:web_r:webshop_t:s0', 'no user "wen_u". Did you mean "web_u"?'],
    ['web_u:system_r:init_t:s0', 'web_u may not take role system_r, only web_r and sysadm_r'],
    ['web_u:web_r:sysadm_t:s0', 'web_r may not run type sysadm_t. sysadm_r may'],
    ['web_u:web_r:web_domain:s0', 'web_domain is an attribute'],
    ['web_u:web_r', 'Write user:role:type:range'],
    ['web_u:web_r:webshop_t', 'It lacks a range, such as ":s0"'],
    ['web_u:web_r:webshop_t:s1', 'no sensitivity "s1"'],
    ['web_u:web_r:webshop_t:s0:c7', 'no category "c7"'],
    ['web_u:web_r:webshop_t:s0:c1.c0', 'not a rising run'],
    ['web_u:web_r:webshop_t:s0:c0-s0', 'does not dominate'],
    ['web_u:web_r:webshop_t:s0:c0', 'outside that of web_u, which is s0'],
  ])('the context %s', ([from, message]) => {
    expect(() => ask({ from, reach: 'sysadm_t' })).toThrow(message)
  })
})
