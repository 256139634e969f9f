import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LEAKPATH, leakpath } from '../../../support/cli'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import { tree } from '../../../support/small-selinux'

test.for([
  ['check android/*.cil --from shell --reach vendor_diag', 2, 'mapping/33.0.cil'],
  ['check android/*.cil android/mapping/* --from shell --reach vendor_diag', 1, 'in 1 step'],
  ['diff android-old android --from shell', 1, '1 more type: vendor_diag'],
  ['info android', 0, 'mapping/33.0.compat.cil'],
  ['check base.33 --snapshot ps-auxZ.txt --reach helper_t', 1, 'UNSAFE'],
  ['check base.33 --snapshot ps-name-first.txt --reach helper_t', 1, 'UNSAFE'],
  ['check base.33 --from app_t --reach helper_t --reach admin_t', 1, 'UNSAFE'],
  ['diff base.33 wider.33 --from app_t', 1, 'setenforce'],
  ['diff base.33 port.33', 0, '+ portcon'],
  ['info base.cil newcap.cil', 0, 'functionfs_seclabel'],
  ['check neverallow.conf --from app_t --reach admin_t', 1, 'neverallow'],
  ['check base.33 extra.cil --from app_t --reach admin_t', 1, 'in 2 steps'],
  ['cat extra.cil.bz2 | leakpath check base.33 - --from app_t --reach admin_t', 1, 'in 2 steps'],
  ['diff base.33 --with extra.cil.bz2 --from app_t', 1, '1 more type: admin_t'],
  ['check base.33 sepolicy.rule --from app_t --access secret_t:file:read', 1, 'UNSAFE'],
  ['info base.21', 0, 'version 21'],
  ['check base.33 --from app_t --access self:process:setcurrent', 0, 'SAFE'],
  ['check base.33 avc.log', 2, 'audit log'],
  ['info hyphen.arbac', 0, 'ARBAC'],
  ['info under.arbac spaces.csv', 0, 'ARBAC'],
  ['check both-roles.arbac', 0, 'SAFE'],
  ['check stoller.txt', 1, 'UNSAFE'],
] as const)('%s', ([command, status, text], context) => {
  needProgram(context, 'secilc')
  const line = command.includes('|') ? command : `leakpath ${command}`
  const run = spawnSync('sh', ['-c', `leakpath() { "$NODE" "$LEAKPATH" "$@"; }; ${line}`], {
    cwd: needCase(context, 'inputs'),
    env: { ...process.env, NODE: process.execPath, LEAKPATH },
    encoding: 'utf8',
  })
  expect(run.stdout + run.stderr).toContain(text)
  expect(run.status).toBe(status)
  expect(status === 2 ? run.stdout : run.stderr).not.toMatch(/Warning|SAFE/)
})

test("the Pixel's files, laid out as on the device, give the policy that it boots with", (context) => {
  needProgram(context, 'secilc')
  const places = {
    'system/etc/selinux/plat_sepolicy.cil': 'plat_sepolicy.cil',
    'system/etc/selinux/mapping/33.0.cil': '33.0.cil',
    'system_ext/etc/selinux/system_ext_sepolicy.cil': 'system_ext_sepolicy.cil',
    'system_ext/etc/selinux/mapping/33.0.cil': 'system_ext_33.0.cil',
    'product/etc/selinux/product_sepolicy.cil': 'product_sepolicy.cil',
    'vendor/etc/selinux/plat_pub_versioned.cil': 'plat_pub_versioned.cil',
    'vendor/etc/selinux/vendor_sepolicy.cil': 'vendor_sepolicy.cil',
  }
  const files = Object.entries(places).map(([path, name]) => [
    path,
    readFileSync(needCase(context, `selinux/pixel6a-cil/${name}`)),
  ])
  const folder = tree({
    ...Object.fromEntries(files),
    'vendor/etc/selinux/plat_sepolicy_vers.txt': '33.0\n',
    'vendor/build.prop': '',
  })
  const reached = (path: string) => leakpath('reach', path, '--from', 'init', '--json').json().reached
  expect(reached(folder)).toEqual(reached(needCase(context, 'selinux/pixel6a.30')))
})

test("Debian's policy, compiled anew for a module, differs by that module alone", (context) => {
  needProgram(context, 'secilc')
  const module = tree({ 'job.cil': '(type job_t) (allow user_t job_t (file (read)))' })
  const { changes, permissions } = leakpath('diff', needDebianPolicy(context), '--with', module, '--json').json()
  expect(permissions.listed).toEqual([{ actor: 'user_t', access: 'job_t:file:read' }])
  expect(changes.listed.map(({ op, text }) => `${op} ${text}`)).toEqual([
    'added allow user_t job_t:file read;',
    'added type job_t;',
  ])
})
