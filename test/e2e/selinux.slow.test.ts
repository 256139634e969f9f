import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { leakpath } from '../support/cli'
import { needCase, needDebianPolicy, needProgram } from '../support/needs'
import { samplePath } from '../support/workbench'
import { awaitVerdict, choose, chooseFiles, dropFile, fill, goTo, press, readWitness, tabTo } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const WEBSHOP = samplePath('selinux/webshop.33')

/** Types a part of a name, and picks the suggestion that starts so. */
async function pick(page: Page, label: string, typed: string, name = typed) {
  await page.getByRole('combobox', { name: label, exact: true }).fill(typed)
  await page.getByRole('option', { name: new RegExp(`^${name}( |$)`) }).click()
}

async function select(page: Page, label: string, option: string) {
  await page.getByRole('button', { name: new RegExp(`${label}$`) }).click()
  await page.getByRole('option', { name: option, exact: true }).click()
}

function reachStatus(page: Page, text: string | RegExp) {
  return page.getByRole('status', { name: 'Reach' }).filter({ hasText: text }).waitFor()
}

test('a question is built from pickers, booleans and a snapshot, and its near misses can be run', async (context) => {
  const { page } = await openApp(context, [WEBSHOP])
  await goTo(page, 'Questions')
  await pick(page, 'Context or type', 'web_u shop', 'web_u:web_r:webshop_t:s0')
  await pick(page, 'Target type', 'adm', 'dbadm_t')
  await choose(page, 'As the kernel would')
  await press(page, 'Run')
  await awaitVerdict(page, 'Safe')
  await page.getByRole('heading', { name: 'What blocks the way' }).waitFor()
  await inspect(page, 'selinux-near-misses')
  await press(page, 'Run with these')
  await awaitVerdict(page, 'Would be unsafe')
  expect((await readWitness(page)).join()).toContain('webshop_can_migrate = on')
  await inspect(page, 'selinux-opened')

  await press(page, 'Change question')
  await press(page, 'Booleans: stored values')
  const boolean = page.getByRole('radiogroup', { name: 'webshop_can_migrate' })
  expect(await boolean.getByRole('radio', { name: 'on' }).isChecked()).toBe(true)
  await boolean.getByRole('radio', { name: 'off' }).check()
  await page.getByText('Any values', { exact: true }).click()
  await press(page, 'Done')
  await press(page, 'Run')
  await awaitVerdict(page, 'Would be safe')

  await press(page, 'Change question')
  await press(page, 'Remove webshop_can_migrate=off')
  await press(page, 'Start from a snapshot…')
  await fill(page, 'Output of ps and ls', 'web_u:web_r:webshp_t:s0 812 ? 00:00:03 shop')
  expect(await page.getByRole('alert').innerText()).toMatch(/Line 1 .*webshop_t/)
  expect(await page.getByRole('button', { name: 'Use this snapshot' }).isDisabled()).toBe(true)
  await fill(page, 'Output of ps and ls', 'LABEL PID TTY TIME CMD\nweb_u:web_r:webshop_t:s0 812 ? 00:00:03 shop')
  await page.getByText('1 process.').waitFor()
  await inspect(page, 'selinux-snapshot')
  await press(page, 'Use this snapshot')
  await select(page, 'Goal', 'get permission')
  await fill(page, 'Object type', 'orders_db_t:file')
  await pick(page, 'Permission', 'wr', 'write')
  await inspect(page, 'selinux-question')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('shop (pid 812)')
  expect(await page.getByRole('region', { name: 'The permission' }).innerText()).toMatch(/allow \S+ orders_db_t:file/)
  await inspect(page, 'selinux-permission')
})

test('the keyboard alone steps a process from a bare type to the target', async (context) => {
  const { page } = await openApp(context, [WEBSHOP])
  await goTo(page, 'Step by hand')
  await fill(page, 'Context or type', 'webshop_t')
  await fill(page, 'Target type', 'sysadm_t')
  await choose(page, 'As the kernel would')
  await press(page, 'Start stepping')
  const steps = page.getByRole('region', { name: 'Possible steps' })
  await page.getByRole('combobox', { name: 'To type' }).fill('sysadm_t')
  await page.keyboard.press('Enter')
  await steps.getByText('No step to sysadm_t was found').waitFor()
  await page.getByRole('combobox', { name: 'To type' }).fill('')
  await page.keyboard.press('Enter')
  for (const name of [
    'webshop_t → plugin_t via plugin_exec_t',
    'plugin_t → deploy_t via deploy_exec_t',
    'deploy_t → sysadm_t Target via shell_exec_t · role sysadm_r',
  ]) {
    await tabTo(page, steps.getByRole('button', { name, exact: true }))
    await page.keyboard.press('Enter')
    await steps.and(page.locator(':focus')).waitFor()
  }
  await page.getByText('This state leaks').waitFor()
  await inspect(page, 'stepping-selinux-target')
})

test('the keyboard alone gets from a reach graph to a witness and back, on Debian’s policy', async (context) => {
  const { page } = await openApp(context, [needDebianPolicy(context)])
  const type = async (text: string, ...keys: string[]) => {
    await page.keyboard.type(text)
    for (const key of keys) await page.keyboard.press(key)
  }
  await tabTo(page, page.getByRole('link', { name: 'Reach', exact: true }))
  await type('', 'Enter')
  await tabTo(page, page.getByRole('combobox', { name: 'Context or type' }))
  await type('user_u:user_r:user_t')
  await page.getByRole('option', { name: 'user_u:user_r:user_t:s0' }).waitFor()
  await type('', 'ArrowDown', 'Enter', 'Enter')
  // libsepol allows paths to 80 types.
  await reachStatus(page, 'user_u:user_r:user_t:s0 can become 80 types.')
  await inspect(page, 'reach-first')
  await tabTo(page, page.getByRole('searchbox', { name: 'Search the types' }))
  await type('updpwd', 'Enter')
  const selected = page.getByRole('region', { name: 'Selected type' })
  expect(await selected.innerText()).toMatch(/user_t → \w+ → updpwd_t/)
  await inspect(page, 'reach-selected')
  await type('', 'Enter')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('updpwd_t in 2 steps')
  await page.goBack()
  await selected.getByRole('heading', { name: 'updpwd_t' }).waitFor()

  await press(page, 'Its rules')
  await pick(page, 'Target', 'shadow_t')
  await pick(page, 'Class', 'file')
  await pick(page, 'Permission', 'write')
  await page.getByRole('heading', { name: '1 rule', exact: true }).waitFor()
  expect(await page.getByRole('region', { name: 'Rules that fit' }).innerText()).toMatch(
    /^allow updpwd_t shadow_t:file/,
  )
  await press(page, 'Clear')
  await pick(page, 'Source', 'httpd_t')
  await page
    .locator('[aria-busy=false]')
    .getByText(/^allow \S+ /)
    .first()
    .waitFor()
  await press(page, 'Next page')
  await page.getByText(/^201–/).waitFor()
  await inspect(page, 'rules')
})

test('a reach query that runs out of time or is cancelled says that it is incomplete', async (context) => {
  const { page } = await openApp(context, [needCase(context, 'selinux/targeted.33')])
  await goTo(page, 'Questions')
  await press(page, 'Booleans: stored values')
  await page.getByRole('radiogroup', { name: 'abrt_anon_write' }).getByRole('radio', { name: 'on' }).check()
  await inspect(page, 'selinux-booleans')
  await press(page, 'Done')
  await fill(page, 'Time (s)', '0.1')

  await goTo(page, 'Reach')
  await fill(page, 'Context or type', 'init_t')
  await press(page, 'Explore')
  await page.getByText('Incomplete: a type that is not listed may still be reached.').waitFor()
  await reachStatus(page, /not known|at least/)
  await inspect(page, 'reach-incomplete')
  await press(page, 'Run with 60 s')
  await press(page, 'Cancel')
  await page.getByText('This was cancelled.').waitFor()
})

test('the largest policy is explored in both directions, and drawn a screenful at a time', async (context) => {
  const { page } = await openApp(context, [needCase(context, 'selinux/targeted.33')])
  await goTo(page, 'Reach')
  await fill(page, 'Context or type', 'user_t')
  await select(page, 'Semantics', 'Types only')
  await press(page, 'Explore')
  // As many as sedta finds.
  await reachStatus(page, 'user_t can become 886 types.')
  await press(page, 'Expand all')
  await page.getByText('887 of 887 shown').waitFor()
  await page.getByRole('listbox', { name: 'Reached types' }).press('End')
  const last = await page.getByRole('region', { name: 'Selected type' }).getByRole('heading').innerText()
  await page.getByRole('region', { name: 'Reach graph' }).getByRole('button', { name: last, exact: true }).click()
  expect(await page.locator('.react-flow__node').count()).toBeLessThan(100)
  await inspect(page, 'reach-large')

  await select(page, 'Direction', 'All that can become')
  await fill(page, 'Target type', 'sysadm_t')
  await press(page, 'Explore')
  await reachStatus(page, /^\d+ types can become sysadm_t\./)
  await fill(page, 'Search the types', 'user_t')
  await page.getByRole('option', { name: /^user_t / }).hover()
  await inspect(page, 'reach-backward')
  await page
    .getByRole('option', { name: /^user_t / })
    .getByTitle('Show the witness')
    .click()
  expect(await awaitVerdict(page, 'Unsafe')).toContain('user_t can become sysadm_t')
})

test('source policies come in as a CIL set or a policy.conf, and a broken one names its line', async (context) => {
  needProgram(context, 'secilc')
  needProgram(context, 'checkpolicy')
  const folder = needCase(context, 'selinux/pixel6a-cil')
  const { page } = await openApp(context)
  const cil = readFileSync(samplePath('selinux/webshop.cil'), 'utf8')
  await dropFile(page, 'webshop.cil', `(allow nobody_t self (file (read)))\n${cil}`)
  expect(await page.getByRole('alert').innerText()).toContain('webshop.cil:1')
  await dropFile(page, 'policy.conf', readFileSync(needCase(context, 'selinux/setools-dta.conf'), 'utf8'))
  await page.getByRole('link', { name: 'Rules' }).waitFor()
  await goTo(page, 'Model')
  await chooseFiles(page, 'Import a revision…', ...readdirSync(folder).map((name) => join(folder, name)))
  // As seinfo counts them in the compiled policy of the same phone.
  await page.getByRole('region', { name: 'Summary' }).getByText('2,147').waitFor()
  await inspect(page, 'selinux-cil-set')
})

test('a fix to a compiled policy is applied as a new revision', async (context) => {
  const { page, db } = await openApp(context)
  leakpath('check', WEBSHOP, '--from', 'webshop_t', '--reach', 'sysadm_t', '--project', 'Shop', '--db', db)
  await goTo(page, /^Shop/)
  await goTo(page, /Unsafe · run 1/)
  await press(page, 'How do I close this?')
  await page.getByRole('region', { name: 'Fix 1' }).getByRole('button', { name: 'Apply as a new revision' }).click()
  await awaitVerdict(page, 'Safe')
  await page.getByText('These cuts are taken as made: fix-1.cuts.').waitFor()
  await inspect(page, 'selinux-applied')

  await goTo(page, 'Compare')
  const banner = page.getByRole('status', { name: 'Comparison' })
  await banner.filter({ hasText: /^Closed/ }).waitFor()
  await goTo(page, 'Model')
  await page.getByText('fix-1.cuts').first().waitFor()
  await inspect(page, 'selinux-applied-files')
})
