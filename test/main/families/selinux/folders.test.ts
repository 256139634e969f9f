import { execFileSync } from 'node:child_process'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { needProgram } from '../../../support/needs'
import { BASE, domain, openPaths, starts, tree } from '../../../support/small-selinux'
import { compileCil, engine } from './support'

beforeEach((context) => void needProgram(context, 'secilc'))

const reached = (policy) => Object.keys(policy.reach({ from: 'web' }, engine()).reached).sort()
const said = (policy) => {
  const { assumptions, warnings = [] } = policy.check({ from: 'web', reach: 'boss' }, engine())
  return [...assumptions, ...warnings].join('\n')
}

const mapping = (version: string, type: string) =>
  `(typeattribute web_${version}) (typeattributeset web_${version} (${type}))`
const DEVICE = {
  'system/system/etc/selinux/plat_sepolicy.cil': BASE,
  'system/system/etc/selinux/mapping/31.0.cil': mapping('31_0', 'boss'),
  'system/system/etc/selinux/mapping/32.0.cil': mapping('32_0', 'web'),
  'system/system/etc/selinux/mapping/32.0.compat.cil': ';; none;\n;;\n;;\n',
  'system/system/etc/selinux/plat_sepolicy_and_mapping.sha256': 'aaaa\n',
  'system/system/lib/libc.so.20': 'no policy',
  'system_ext/etc/selinux/system_ext_sepolicy.cil': domain('ext') + starts('web', 'ext'),
  'system_ext/etc/selinux/userdebug_plat_sepolicy.cil': BASE + starts('web', 'boss'),
  'product/etc/selinux/product_sepolicy.cil': domain('prod') + starts('web', 'prod'),
  'vendor/etc/selinux/plat_pub_versioned.cil': '(type web) (typeattribute web_32_0)',
  'vendor/etc/selinux/plat_sepolicy_vers.txt': '32.0\n',
  'vendor/etc/selinux/vendor_sepolicy.cil': domain('hal') + starts('web_32_0', 'hal'),
  'odm/etc/selinux/odm_sepolicy.cil': domain('odm') + starts('web_32_0', 'odm'),
}
const without = (pattern: RegExp) => Object.fromEntries(Object.entries(DEVICE).filter(([path]) => !pattern.test(path)))
const ALL = ['cgi', 'ext', 'hal', 'odm', 'prod']

describe('a firmware dump', () => {
  test('is compiled from every partition, with the mapping that the vendor needs', async () => {
    const policy = await openPaths(tree(DEVICE))
    expect(reached(policy)).toEqual(ALL)
    expect(said(policy)).toMatch(/Read from the folder: .*odm_sepolicy.cil.*mapping\/32.0.cil/)
    expect(said(policy)).toMatch(/Not needed.*31.0.cil.*userdebug/)
    expect(said(policy)).toMatch(/Not read.*libc.so.20/)
    expect(reached(await openPaths(tree(without(/vers.txt/))))).toEqual(ALL)
  })

  test('is its precompiled policy only while the hashes agree', async (context) => {
    const precompiled = (hash: string) => ({
      ...DEVICE,
      'vendor/etc/selinux/precompiled_sepolicy': readFileSync(compileCil(context, BASE + starts('web', 'boss'))),
      'vendor/etc/selinux/precompiled_sepolicy.plat_sepolicy_and_mapping.sha256': hash,
    })
    expect(reached(await openPaths(tree(precompiled('aaaa\n'))))).toEqual(['boss', 'cgi'])
    const updated = await openPaths(tree(precompiled('bbbb\n')))
    expect(reached(updated)).toEqual(ALL)
    expect(said(updated)).toContain('passes over vendor/etc/selinux/precompiled_sepolicy')
  })

  test('is incomplete without its mapping, as a folder and file by file', async () => {
    await expect(openPaths(tree(without(/32\.0\./)))).rejects.toThrow('has no mapping/32.0.cil')
    const folder = tree(DEVICE)
    const named = Object.keys(without(/mapping|vers|debug|lib/)).concat('vendor/etc/selinux/plat_pub_versioned.cil')
    await expect(openPaths(...named.map((path) => join(folder, path)))).rejects.toThrow(/incomplete.*mapping\/32.0.cil/)
  })

  test('with two vendor policies that differ is refused', async () => {
    const folder = tree({ ...DEVICE, 'other/vendor_sepolicy.cil': domain('x') })
    await expect(openPaths(folder)).rejects.toThrow('two files vendor_sepolicy.cil that differ')
  })
})

test('a tree of CIL is read whole, through links too, and without version control', async () => {
  const folder = tree({
    'policy/base.cil': BASE,
    'policy/a/b/c.cil': starts('cgi', 'boss'),
    'policy/.git/old.cil': '(broken',
    'elsewhere/d.cil': domain('far') + starts('web', 'far'),
  })
  symlinkSync('../elsewhere', join(folder, 'policy/linked'))
  symlinkSync('..', join(folder, 'policy/a/loop'))
  symlinkSync(join(folder, 'elsewhere'), join(folder, 'policy/absolute'))
  const policy = await openPaths(join(folder, 'policy'))
  expect(reached(policy)).toEqual(['boss', 'cgi', 'far'])
  expect(said(policy)).toContain('The link absolute leads out of the folder, and is not followed.')
})

test('/etc/selinux gives the latest version of the policy that its config names', async (context) => {
  const [plain, wide] = [BASE, BASE + starts('web', 'boss')].map((text) => readFileSync(compileCil(context, text)))
  const files = { 'mls/policy/policy.33': plain, 'strict/policy/policy.31': plain, 'strict/policy/policy.33': wide }
  expect(reached(await openPaths(tree({ ...files, config: 'SELINUXTYPE=strict\n' })))).toEqual(['boss', 'cgi'])
  await expect(openPaths(tree(files))).rejects.toThrow('several compiled policies')
  await expect(openPaths(tree({ 'policy.33': plain, 'more.cil': starts('web', 'boss') }))).rejects.toThrow('holds both')
})

test('a module store counts each enabled module at its highest priority', async (context) => {
  const packed = (text: string) => execFileSync(needProgram(context, 'bzip2'), { input: text })
  const folder = tree({
    'active/modules/100/base/cil': packed(BASE),
    'active/modules/100/app/cil': packed(domain('old') + starts('web', 'old')),
    'active/modules/400/app/cil': packed(domain('new') + starts('web', 'new')),
    'active/modules/100/off/cil': packed(starts('web', 'boss')),
    'active/modules/disabled/off': '',
  })
  for (const path of ['', 'active', 'active/modules'])
    expect(reached(await openPaths(join(folder, path)))).toEqual(['cgi', 'new'])
})

test('a bzip2 file that is cut short or has bytes changed is refused', async (context) => {
  const packed = execFileSync(needProgram(context, 'bzip2'), { input: BASE })
  const twoStreams = Buffer.concat([packed, execFileSync('bzip2', { input: starts('web', 'boss') })])
  expect(reached(await openPaths(join(tree({ a: twoStreams }), 'a')))).toEqual(['boss', 'cgi'])
  for (const bytes of [packed.subarray(0, -3), packed.subarray(0, 200), Buffer.from(packed).fill(7, 300, 301)])
    await expect(openPaths(join(tree({ a: bytes }), 'a'))).rejects.toThrow('damaged bzip2')
})
